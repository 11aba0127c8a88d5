#!/bin/sh
# enter-root.sh ROOT COMMAND...: becomes COMMAND, run inside ROOT. Needs root.
# The mounts are in a namespace of their own, so they end with the command, however it ends.
set -eu

if [ "$1" != --unshared ]; then
	exec unshare --mount "$0" --unshared "$@"
fi
shift
mount --rbind /dev "$1/dev"
mount --rbind /proc "$1/proc"
exec env --ignore-environment PATH=/usr/sbin:/usr/bin HOME=/root LANG=C.UTF-8 chroot "$@"
