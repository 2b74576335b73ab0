#!/bin/sh
# Usage: packs/apt-install.sh PACKAGE...
set -eu

sudo=
if [ "$(id -u)" -ne 0 ]; then
    sudo=$(command -v sudo) || { echo "Please run as root: apt-get install $*" >&2; exit 1; }
fi
$sudo apt-get update -q || echo 'Going on with the package lists at hand.' >&2
$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -q -y --no-install-recommends "$@"
