# What every target of ./run shares. Targets are sourced with the top of the tree as their directory.

export EX_USAGE=64
export JOBS=${JOBS:-$(nproc)}

# Debian's own, which sees the python3-* packages whatever comes first in $PATH.
export PYTHON=/usr/bin/python3

# Mosquitto lives in sbin, which is not in an ordinary user's path.
export PATH=$PATH:/usr/sbin

say() {
	printf 'run: %s\n' "$*" >&2
}

die() {
	say "$@"
	exit 1
}

# quietly LOG COMMAND...: keeps the command's output in LOG, and shows it only on failure.
quietly() {
	local log=$1
	shift
	mkdir -p "$(dirname "$log")"
	"$@" >"$log" 2>&1 && return
	cat "$log" >&2
	die "failed: $*"
}
