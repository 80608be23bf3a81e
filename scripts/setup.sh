#!/bin/sh
# Installs the missing Debian packages of the named groups. Usage: setup.sh GROUP...
set -eu

packages_of() {
  case $1 in
    # What a program that links tdoped needs too; the .deb depends on these.
    library) echo libeigen3-dev libfmt-dev liblapacke-dev libopenblas-openmp-dev libzip-dev \
      libboost-program-options-dev libboost-iostreams-dev libboost-filesystem-dev \
      librapidcheck-dev libopenmpi-dev pkg-config gnuplot-nox fonts-dejavu-core ;;
    build) echo "$(packages_of library)" g++ cmake ninja-build libspectra-dev nlohmann-json3-dev \
      libgnuplot-iostream-dev ;;
    test) echo libgtest-dev libgmock-dev openmpi-bin ;;
    bench) echo libbenchmark-dev python3-scipy time ;;
    clang) echo clang-22 clang-format-22 clang-tidy-22 libclang-rt-22-dev libomp-22-dev ;;
    python) echo python3 flake8 mypy git ;;
    deb) echo dpkg-dev file git ;;
    *) echo "setup.sh: there is no group '$1'" >&2; exit 2 ;;
  esac
}

if [ "${1:-}" = --list ]; then
  packages_of "$2"
  exit
fi

if ! command -v apt-get >/dev/null; then
  echo "This is not Debian: scripts/setup.sh lists the libraries to install yourself." >&2
  exit
fi

missing=
for group in "$@"; do
  packages=$(packages_of "$group")
  for package in $packages; do
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' ||
      missing="$missing $package"
  done
done
[ -n "$missing" ] || exit 0

install="apt-get update && apt-get install -y --no-install-recommends$missing"
if [ "$(id -u)" -eq 0 ]; then
  DEBIAN_FRONTEND=noninteractive sh -c "$install"
elif ! { command -v sudo >/dev/null && sudo DEBIAN_FRONTEND=noninteractive sh -c "$install"; }; then
  printf 'Packages are missing. Run this as root, and then try again:\n  %s\n' "$install" >&2
  exit 1
fi
