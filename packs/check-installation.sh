#!/bin/sh
# Usage: packs/check-installation.sh archive|git|folder|command
# Installs ordlog in one of these ways into an empty folder, offline, and uses it from outside the
# checkout. `git` takes the last commit, and the others take the files as they are.
set -eu

checkout=$(cd "$(dirname "$0")/.." && pwd)
version=$(sed -n "s/^version('\(.*\)')\.$/\1/p" "$checkout/pack.pl")
archive=$checkout/packs/ordlog-$version.tgz
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir "$scratch/packs" "$scratch/work"
export MAKEFLAGS
MAKEFLAGS=-j$(getconf _NPROCESSORS_ONLN)

prolog() { swipl -f none --no-packs --on-error=status -t halt "$@"; }

install_pack() { prolog -g "install($1, '$scratch/packs')" "$checkout/packs/install.pl"; }

expect() {
    [ "$1" = "$2" ] || { printf 'expected: %s\nprinted:  %s\n' "$1" "$2" >&2; exit 1; }
}

check_command() {
    cd "$scratch/work"
    cp "$checkout/examples/brass/hello.odl" .
    expect "ordlog $version" "$("$1" --version)"
    expect 'Hello, Nina.' "$("$1" hello.odl)"
}

check_pack() {
    check_command "$scratch/packs/ordlog/ordlog"
    cp "$checkout/examples/brass/emp.odl" "$checkout/examples/brass/sum_loop.odl" .
    expect 14000 "$(prolog -g "attach_packs('$scratch/packs')" -g 'use_module(library(ordlog))' \
        -g "consult('sum_loop.odl')" -g 'forall(answer(Sum), print(Sum))')"
}

unpack() {
    "$checkout/packs/archive.sh" "$version"
    tar -C "$scratch" -xzf "$archive"
    mv "$scratch/ordlog-$version" "$scratch/ordlog"
    cd "$scratch/ordlog"
}

case ${1:-} in
archive)
    "$checkout/packs/archive.sh" "$version"
    install_pack "archive('$archive')"
    check_pack ;;
git)
    git init -q -b main "$scratch/ordlog"
    git -C "$scratch/ordlog" pull -q "$checkout" HEAD
    install_pack "git('$scratch/ordlog')"
    check_pack ;;
folder)
    unpack
    install_pack here
    check_pack ;;
command)
    unpack
    make install-command PREFIX="$scratch/prefix"
    rm -rf "$scratch/ordlog"
    PATH=$scratch/prefix/bin:$PATH
    check_command ordlog ;;
*)
    sed -n '2s/^# //p' "$0" >&2
    exit 2 ;;
esac
