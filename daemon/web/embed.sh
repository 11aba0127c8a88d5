#!/bin/sh
# Usage: embed.sh FOLDER FILE...
# Prints the C source of web_files (files.h), for those files in FOLDER.
set -eu

type_of() {
	case $1 in
	*.html) echo 'text/html; charset=utf-8' ;;
	*.css) echo 'text/css; charset=utf-8' ;;
	*.js) echo 'text/javascript; charset=utf-8' ;;
	*.svg) echo 'image/svg+xml' ;;
	*)
		echo "$0: no media type is known for $1" >&2
		return 1
		;;
	esac
}

folder=$1
shift
echo '#include "daemon/web/files.h"'
echo 'const struct web_file web_files[] = {'
for file; do
	name=${file##*/}
	type=$(type_of "$name")
	bytes=$(od -An -v -tu1 "$folder/$name")
	size=$(wc -c <"$folder/$name")
	echo "{ \"$name\", \"$type\", (const unsigned char[]){"
	printf '%s\n' "$bytes" | sed 's/[0-9][0-9]*/&,/g'
	echo "0 }, $size },"
done
echo '{ 0 } };'
