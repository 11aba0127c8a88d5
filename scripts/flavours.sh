# Builds out of tree. Each flavour has its own options and its own directory, build/FLAVOUR.

declare -A FLAVOUR_OPTIONS=(
	[release]=""
	[test]="--enable-werror --with-sanitizers=address,undefined"
	[tsan]="--enable-werror --with-sanitizers=thread"
	[fuzz]="CC=clang --with-sanitizers=address,undefined,fuzzer-no-link"
	[lint]=""
)

# Once a Makefile exists it keeps itself up to date, but it cannot know of new options, of a moved
# checkout, or that cmocka has been installed since.
configure_flavour() {
	local directory=build/$1 options wanted
	read -ra options <<<"${FLAVOUR_OPTIONS[$1]}"
	wanted="$PWD ${options[*]} cmocka=$(pkg-config --modversion cmocka 2>/dev/null || true)"

	[[ -x configure && -f Makefile.in ]] || quietly build/autogen.log ./autogen.sh
	[[ -f $directory/configured && $(<"$directory/configured") == "$wanted" ]] && return

	say "configuring $directory"
	rm -rf "$directory"
	quietly "$directory/configure.log" env --chdir "$directory" ../../configure "${options[@]}"
	echo "$wanted" >"$directory/configured"
}

# make_flavour FLAVOUR [MAKE_ARGUMENT...]
make_flavour() {
	configure_flavour "$1"
	# By itself first, or a new file may be compiled against the old one.
	make --no-print-directory --silent -C "build/$1" config.h
	make --no-print-directory -C "build/$1" -j "$JOBS" "${@:2}"
}
