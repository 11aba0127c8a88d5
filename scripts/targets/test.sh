# Run the tests under ASan and UBSan; options and test files go to pytest, a NAME picks a slow suite

run_pytest() {
	[[ $* == *.py* ]] || set -- tests/e2e "$@"
	SEGMENTD_BUILD=$PWD/build/test PYTHONDONTWRITEBYTECODE=1 \
		"$PYTHON" -m pytest --numprocesses "$JOBS" "$@"
}

run_suite() {
	local script=scripts/suites/$1.sh
	if [[ ! -f $script ]]; then
		say "\"$1\" is neither a test file nor a suite in scripts/suites"
		exit "$EX_USAGE"
	fi
	shift
	# shellcheck source=/dev/null
	source "$script"
}

if (($# == 0)); then
	need_test_packages
	# Only the unit tests: under make, pytest's report would end up in a log file.
	make_flavour test check VERBOSE=1 "TESTS=\$(UNIT_TESTS)"
	run_pytest
elif [[ $1 == -* || $1 == *.py* ]]; then
	need_test_packages
	make_flavour test check TESTS= UNIT_TESTS=
	run_pytest "$@"
else
	run_suite "$@"
fi
