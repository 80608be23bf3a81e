#!/bin/sh
# Unpacks Debian packages into a folder, with no root. Usage: unpack.sh FOLDER PACKAGE...
set -eu
mkdir -p "$1/apt/lists/partial" "$1/apt/new"
folder=$(cd "$1" && pwd)
shift
echo "Unpacking $* into $folder"
cd "$folder/apt/new"
rm -f ./*.deb

# The system's lists of packages may be absent or old, and only root can renew them.
own_apt() {
  apt-get -qq -o Dir::State::Lists="$folder/apt/lists" -o Dir::Cache="$folder/apt" \
    -o Debug::NoLocking=1 -o APT::Sandbox::User="$(id -un)" "$@"
}
apt-get -qq download "$@" 2>/dev/null || own_apt download "$@" 2>/dev/null || {
  own_apt update 2>../log || true
  own_apt download "$@" || { cat ../log >&2; exit 1; }
}

for package in ./*.deb; do dpkg-deb --extract "$package" "$folder"; done
rm ./*.deb
