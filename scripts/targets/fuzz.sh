# Fuzz the parsers named, or all, side by side: [SECONDS (600) or "brief"] [TARGET...]

# Shipped files that serve as seeds where they are, beside tests/fuzz/inputs/TARGET.
declare -A EXAMPLES=([config]=config/examples [state]=tests/fixtures)
BRIEF_RUNS=1000

# fuzz TARGET OPTION...: what it learns stays in its corpus, and what breaks it in its faults.
fuzz() {
	local target=$1 work=$results/$1 status=0 began=$SECONDS
	shift
	mkdir -p "$work/corpus" "$work/faults"
	cat tests/fuzz/words/{common,"$target"} >"$work/words"
	# A zone with summer time, and the same on every machine.
	TZ=CET-1CEST,M3.5.0,M10.5.0/3 UBSAN_OPTIONS=print_stacktrace=1 \
		"build/fuzz/tests/fuzz/$target" -dict="$work/words" -artifact_prefix="$work/faults/" \
		-max_len=4096 -len_control=0 -timeout=10 -rss_limit_mb=1024 -malloc_limit_mb=64 \
		"$@" "$work/corpus" "tests/fuzz/inputs/$target" ${EXAMPLES[$target]:+"${EXAMPLES[$target]}"} \
		>"$work/log" 2>&1 || status=$?

	if ((status != 0)); then
		tail -n 60 "$work/log" >&2
		say "$target: FAILED; see $work/log"
		return 1
	fi
	say "$target: no fault in $((SECONDS - began)) s," \
		"$(awk '$2 == "DONE" { print substr($1, 2) " inputs, " $4 " edges" }' "$work/log")"
}

results=build/fuzzing
limits=(-max_total_time=600)
if [[ ${1:-} == brief ]]; then
	# The same inputs each time: no earlier corpus, and no hints from compared addresses.
	results=build/fuzzing-brief
	limits=(-seed=1 "-runs=$BRIEF_RUNS" -reload=0 -use_cmp=0)
	rm -rf "$results"
	shift
elif [[ ${1:-} =~ ^[1-9][0-9]*$ ]]; then
	limits=("-max_total_time=$1")
	shift
fi

targets=("$@")
(($# > 0)) || mapfile -t targets < <(ls tests/fuzz/inputs)
for name in "${targets[@]}"; do
	if [[ ! -d tests/fuzz/inputs/$name ]]; then
		say "\"$name\" is neither a time nor a target in tests/fuzz"
		exit "$EX_USAGE"
	fi
done

need_build_packages clang libclang-rt-dev llvm
make_flavour fuzz --silent "CFLAGS=-O1 -g1" "${targets[@]/#/tests/fuzz/}"

jobs=()
for name in "${targets[@]}"; do
	fuzz "$name" "${limits[@]}" &
	jobs+=($!)
done
faults=0
for job in "${jobs[@]}"; do
	wait "$job" || faults=$((faults + 1))
done
((faults == 0)) || die "$faults of ${#targets[@]} targets found a fault"
