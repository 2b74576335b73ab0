#!/bin/sh
# Usage: packs/archive.sh VERSION
# Writes packs/ordlog-VERSION.tgz from the sources as they are now. It holds nothing that was built,
# since pack_install/2 skips the build if it finds a library.
set -eu
cd "$(dirname "$0")/.."

name=ordlog-$1
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT

mkdir "$stage/$name"
cp -R LICENSE Makefile README.md pack.pl .ci c docs examples packs prolog tests "$stage/$name"
find "$stage" \( -name '*.qlf' -o -name '*.tgz' -o -name '*.pyc' \) -delete
tar -C "$stage" -czf "packs/$name.tgz" "$name"
echo "packs/$name.tgz"
