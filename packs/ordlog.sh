#!/bin/sh
# Starts the ordlog command. `make` writes ./ordlog from packs/ordlog.sh, and fills in these three.
built_in='@ROOT@'
state='@STATE@'
swipl='@SWIPL@'

self=$(readlink -f -- "$0")
root=${self%/*}
[ -x "$swipl" ] || swipl=swipl

# SWI-Prolog decodes arguments and file names by LC_CTYPE. The user's collation stays.
if [ -n "$LC_ALL" ]; then
    export LANG="$LC_ALL" LC_COLLATE="$LC_ALL"
    unset LC_ALL
fi
export LC_CTYPE=C.UTF-8

# It aborts on an argument that it cannot decode.
case $* in *[![:print:]]*)
    printf '%s' "$*" | iconv -f UTF-8 -t UTF-8 >/dev/null 2>&1
    [ $? -ne 1 ] || { echo 'ERROR: The arguments must be UTF-8' >&2; exit 2; } ;;
esac

# The saved state holds the paths of its sources, so a folder that was moved has to do without it.
if [ "$root" = "$built_in" ] && [ -r "$root/$state" ]; then
    exec "$swipl" -x "$root/$state" -- "$@"
fi
exec "$swipl" -f none -q -g ordlog_cli:main "$root/prolog/ordlog/cli/main.pl" -- "$@"
