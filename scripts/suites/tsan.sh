# The end-to-end tests under ThreadSanitizer. Further arguments go to pytest.
need_test_packages
make_flavour tsan check TESTS= UNIT_TESTS=
[[ $* == *.py* ]] || set -- tests/e2e "$@"

# The runtime of gcc 12 cannot start where the kernel randomizes addresses with more than 28 bits.
# Under it, the floods need more time.
exec setarch --addr-no-randomize \
	env SEGMENTD_BUILD="$PWD/build/tsan" SEGMENTD_TIMEOUT=120 PYTHONDONTWRITEBYTECODE=1 \
	"$PYTHON" -m pytest --numprocesses "$JOBS" "$@"
