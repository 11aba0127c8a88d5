# What lint and format share: the files of each language, and the pinned ruff.

all_sources() {
	find . \( -name build -o -name build-aux -o -name .git -o -name node_modules \) -prune \
		-o -type f \( -name '*.[ch]' -o -name '*.js' -o -name '*.py' -o -name '*.sh' \
		-o -name '*.bash' -o -name run \) \
		-printf '%P\n' | sort
}

# Sorts the files given, or else all, into c_files, js_files, python_files and shell_files.
select_sources() {
	local file files=("$@")
	c_files=() js_files=() python_files=() shell_files=()

	(($# > 0)) || mapfile -t files < <(all_sources)
	for file in "${files[@]}"; do
		[[ -f $file ]] || die "there is no file $file (paths start at the top of the tree)"
		case $file in
		*.[ch]) c_files+=("$file") ;;
		*.js) js_files+=("$file") ;;
		*.py) python_files+=("$file") ;;
		*.sh | *.bash | run | */run) shell_files+=("$file") ;;
		*) say "no tool reads $file" ;;
		esac
	done
}

ruff() {
	need_venv ruff ruff==0.14.10
	build/venv/ruff/bin/ruff "$@"
}

# A Node.js that is not Debian's own does not look where Debian keeps eslint's modules. The
# default format needs a package that eslint only recommends.
eslint() {
	need_packages eslint
	NODE_PATH=/usr/share/nodejs command eslint --format unix "$@"
}
