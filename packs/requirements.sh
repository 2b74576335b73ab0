#!/bin/sh
# Usage: packs/requirements.sh [PROGRAM...]
# Makes sure of SWI-Prolog, a C compiler and the given programs. Where there is apt-get it installs
# what is missing; elsewhere it names it.
set -eu

has() { command -v "$1" >/dev/null 2>&1; }

missing=
has "${SWIPL:-swipl}" || missing="$missing swi-prolog-nox"
echo '#include <pthread.h>' | ${CC:-cc} -E - >/dev/null 2>&1 || missing="$missing gcc libc6-dev"
for program; do
    has "$program" || missing="$missing $program"
done
[ -n "$missing" ] || exit 0

if ! has apt-get; then
    names=$(echo "$missing" | sed 's/swi-prolog-nox/swi-prolog/; s/ libc6-dev//')
    echo "Please install these packages first:$names" >&2
    echo 'SWI-Prolog must be 9.0.4 or later. On Fedora its package is called pl.' >&2
    exit 1
fi
echo "Missing, and to be installed with apt-get:$missing" >&2
# shellcheck disable=SC2086 # One word for each package.
exec "$(dirname "$0")/apt-install.sh" $missing
