#!/bin/sh
# Runs the end-to-end tests against $SEGMENTD_BUILD, or else the current directory.
# Arguments go to pytest: -k NAME picks tests, -n0 runs them one at a time.
set -eu

export SEGMENTD_BUILD="${SEGMENTD_BUILD:-$PWD}"
export PYTHONDONTWRITEBYTECODE=1
exec "${PYTHON:-/usr/bin/python3}" -m pytest -n auto "$(dirname "$0")" "$@"
