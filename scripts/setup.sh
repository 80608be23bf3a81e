#!/bin/sh
# Gets what the named groups of packages need, or names all that is missing.
# Usage: setup.sh [--no-install] GROUP... BUILD, in the environment, is the build folder.
#        setup.sh --list GROUP
# With a compiler from conda, the libraries are that environment's. Otherwise they are Debian's.
set -eu
build=${BUILD:-build}

packages_of() {
  case $1 in
    # What a program that links tdoped needs too; the .deb depends on these.
    library) echo libeigen3-dev libfmt-dev liblapacke-dev libopenblas-openmp-dev libzip-dev \
      libboost-program-options-dev libboost-iostreams-dev libboost-filesystem-dev \
      librapidcheck-dev libcmark-gfm-dev libcmark-gfm-extensions-dev pkg-config \
      gnuplot-nox fonts-dejavu-core ;;
    build) echo "$(packages_of library)" g++ cmake ninja-build libspectra-dev nlohmann-json3-dev \
      libgnuplot-iostream-dev libopenmpi-dev graphviz ;;
    test) echo libgtest-dev libgmock-dev openmpi-bin time ;;
    bench) echo libbenchmark-dev python3-scipy time ;;
    clang) echo clang-22 clang-format-22 clang-tidy-22 libclang-rt-22-dev libomp-22-dev ;;
    python) echo python3 python3-numpy flake8 mypy git ;;
    module) echo python3-dev python3-numpy pybind11-dev ;;
    pytest) echo python3-pytest python3-nbclient python3-ipykernel chromium chromium-driver \
      python3-selenium ;;
    pip) echo python3-build python3-pip python3-setuptools python3-wheel python3-venv git ;;
    deb) echo dpkg-dev file git ;;
    *) echo "setup.sh: there is no group '$1'" >&2; exit 2 ;;
  esac
}

wants() { case " $groups " in *" $1 "*) ;; *) return 1 ;; esac; }

is_optional() {
  case $1 in
    libopenmpi-dev | openmpi-bin | chromium* | python3-selenium) ;;
    gnuplot-nox | fonts-dejavu-core | graphviz) ! wants test ;;
    *) return 1 ;;
  esac
}

# Sorts the packages that are not installed into $required, $optional and $headers.
find_missing() {
  required='' optional='' headers=''
  for group in $groups; do
    packages=$(packages_of "$group")
    for package in $packages; do
      dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' && continue
      case "$required$optional " in *" $package "*) continue ;; esac
      case $package in libspectra-dev | libgnuplot-iostream-dev) headers="$headers $package"; continue ;; esac
      if is_optional "$package"; then optional="$optional $package"; else required="$required $package"; fi
    done
  done
}

# The conda environment of a compiler, if it has one.
environment_of() {
  path=$(command -v "$1") || return 0
  [ ! -d "${path%/*}/../conda-meta" ] || realpath "${path%/*}/.."
}

may_use_sudo() {
  command -v sudo >/dev/null && { id -Gn | grep -qwE 'sudo|admin|wheel' || sudo -n true 2>/dev/null; }
}

# Usage: give_up WHAT HOW_AS_ROOT
give_up() {
  cat >&2 <<END
tdoped needs what is missing here:$1
Either run this as root, on Debian 12:
  $2
or, with no root, make a conda environment and work in it:
  conda env create -f environment.yml && conda activate tdoped
If you have all these from elsewhere, set TDOPED_SKIP_PACKAGE_CHECK=1.
END
  [ -z "${CXX:-}" ] || echo "CXX is $CXX. Unset it, to use the compiler of an environment." >&2
  exit 1
}

from_debian() {
  find_missing
  apt="apt-get install -y --no-install-recommends"
  # What may fail comes second. Before gnuplot-nox, gnuplot-iostream would bring the gnuplot with Qt.
  others=$headers$optional
  install="apt-get update && $apt$required${others:+ && $apt$others}"
  if [ -n "$required$headers$optional" ] && [ "$may_install" = yes ]; then
    if [ "$(id -u)" -eq 0 ]; then
      DEBIAN_FRONTEND=noninteractive sh -c "$install" || true
    elif [ -n "$required" ] && may_use_sudo; then
      echo "Installing with sudo:$required$headers$optional"
      sudo DEBIAN_FRONTEND=noninteractive sh -c "$install" || true
    fi
    find_missing
  fi
  [ -z "$required" ] || give_up "$required$headers${optional:+
and can do without:$optional}" "$install"
  [ -z "$optional" ] || echo "Going on without$optional." >&2
}

# CMake names the libraries that are missing, once it can run.
require_tools() {
  tools=
  for tool in "$compiler" cmake ninja; do command -v "$tool" >/dev/null || tools="$tools $tool"; done
  [ -z "$tools" ] || give_up "$tools, and perhaps the libraries of environment.yml" make
}

# Usage: unpack_unless_found PACKAGE HEADER VARIABLE. If that fails, CMake says how to point at a copy.
unpack_unless_found() {
  for folder in "$(printenv "$3")" /usr/include "$build/unpacked/usr/include" \
    "$(sed -n "s/^$3:[A-Z]*=//p" "$build/CMakeCache.txt" 2>/dev/null)"; do
    [ ! -e "$folder/$2" ] || return 0
  done
  "$(dirname "$0")/unpack.sh" "$build/unpacked" "$1" || true
}

may_install=yes
case ${1:-} in
  --list) packages_of "$2"; exit ;;
  --no-install) may_install=no; shift ;;
esac
groups=$*
compiler=${CXX:-c++}
compiler=${compiler%% *}
environment=$(environment_of "$compiler")

if [ -n "${TDOPED_SKIP_PACKAGE_CHECK:-}" ]; then
  :
elif command -v apt-get >/dev/null && { [ -z "$environment" ] || wants clang || wants deb; }; then
  from_debian
else
  require_tools
fi
wants build || exit 0

# CMake keeps the compiler that it first found, so a folder starts afresh in another environment.
cached=$(sed -n 's/^CMAKE_CXX_COMPILER:[A-Z]*=//p' "$build/CMakeCache.txt" 2>/dev/null || true)
if [ -n "$cached" ] && ! wants clang; then
  if ! command -v "$cached" >/dev/null || [ "$(environment_of "$cached")" != "$environment" ]; then
    echo "$build was configured for $cached, and starts afresh." >&2
    rm -rf "$build/CMakeCache.txt" "$build/CMakeFiles"
  fi
fi
if command -v apt-get >/dev/null; then
  unpack_unless_found libspectra-dev Spectra TDOPED_SPECTRA_DIR
  unpack_unless_found libgnuplot-iostream-dev gnuplot-iostream.h TDOPED_GNUPLOT_IOSTREAM_DIR
fi
