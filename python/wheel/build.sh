#!/bin/sh
# Builds manylinux wheels, and the source package, in BUILD/dist. It needs no root.
# Usage: build.sh BUILD PYTHON_VERSION...
set -eu
mkdir -p "$1/wheel"
build=$(cd "$1" && pwd)
shift
cd "$(dirname "$0")/../.."
work=$build/wheel
tools=$work/tools

scripts/conda_environment.sh "$tools" python/wheel/environment.yml
# conda-forge puts LLVM's OpenMP under this name, and that one aborts beside another copy of itself.
ln -sf libgomp.so.1.0.0 "$tools/lib/libgomp.so.1"

# conda-forge lacks two of these, and has the others only as shared libraries.
debian="libspectra-dev libgnuplot-iostream-dev librapidcheck-dev libboost1.74-dev
  libboost-program-options1.74-dev libboost-iostreams1.74-dev libboost-filesystem1.74-dev"
if [ "$(cat "$work/unpacked/wanted" 2>/dev/null)" != "$debian" ]; then
  # shellcheck disable=SC2086
  scripts/unpack.sh "$work/unpacked" $debian || {
    echo "The wheel takes its static libraries from Debian 12, and needs its apt." >&2
    exit 1
  }
  echo "$debian" >"$work/unpacked/wanted"
fi

# Nothing of an active environment may reach the wheel.
unset CC CXX CFLAGS CPPFLAGS CXXFLAGS LDFLAGS CMAKE_PREFIX_PATH LD_LIBRARY_PATH PKG_CONFIG_PATH PYTHONPATH
export PATH="$tools/bin:$PATH" PYTHONNOUSERSITE=1 TDOPED_BUILD_DIR="$work"
# shellcheck disable=SC2086
cmake -S . -B "$work" -G Ninja --log-level=WARNING -C python/wheel/settings.cmake ${CMAKE_FLAGS:-}

for version in "$@"; do
  scripts/conda_environment.sh "$work/python$version" "python=$version" python-build setuptools wheel
  rm -rf build-wheel "$work/made"
  "$work/python$version/bin/python" -m build --no-isolation --sdist --wheel -o "$work/made"
  auditwheel repair --plat manylinux_2_28_x86_64 --only-plat -w "$work/made/repaired" "$work"/made/*.whl
  wheel unpack -d "$work/made/open" "$work"/made/repaired/*.whl
  python python/wheel/add_licences.py "$work"/made/open/* "$tools" "$work/unpacked"
  wheel pack -d "$work/made/repaired" "$work"/made/open/*
  mkdir -p "$build/dist"
  mv -v "$work"/made/repaired/*.whl "$work"/made/*.tar.gz "$build/dist"
done
