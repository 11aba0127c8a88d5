# Reformat the C, JavaScript and Python files named, or all
source scripts/sources.sh
select_sources "$@"

if ((${#c_files[@]} > 0)); then
	need_packages clang-format
	clang-format -i "${c_files[@]}"
fi
if ((${#js_files[@]} > 0)); then
	eslint --fix "${js_files[@]}"
fi
if ((${#python_files[@]} > 0)); then
	ruff check --quiet --select I --fix "${python_files[@]}"
	ruff format --quiet "${python_files[@]}"
fi
