#!/bin/sh
# Uses tdoped from outside the checkout, in each way for C++ that docs/guide/install.md offers.
# Usage: packaging.sh BUILD
set -eux
source=$(cd "$(dirname "$0")/.." && pwd)
build=$(cd "$1" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

cmake --install "$build" --prefix prefix >/dev/null
prefix/bin/tdoped reproduce --profile quick --out installed >/dev/null
test -s installed/plots/fig2.pdf

# Every public header stands on its own, and experiments and claims include no other.
(cd prefix/include && find tdoped -name '*.h' | sed 's/.*/#include "&"/') >headers.cpp
c++ -std=c++20 -fsyntax-only -Iprefix/include -isystem /usr/include/eigen3 headers.cpp
grep -rho '"tdoped/.*"' "$source/experiments" "$source/proofs-checks" | sort -u |
  (cd prefix/include && xargs ls) >/dev/null

outside() {
  example=$1
  folder=$2
  shift 2
  cp -r "$source/examples/$example" "$folder"
  cmake -S "$folder" -B "$folder/build" -G Ninja --log-level=WARNING "$@"
  cmake --build "$folder/build" -j "$(nproc)" >"$folder/log" || { cat "$folder/log"; exit 1; }
}

outside library found -DCMAKE_PREFIX_PATH="$scratch/prefix" -DCMAKE_CXX_FLAGS=-march=native
found/build/learn_a_circuit

outside api commands -DCMAKE_PREFIX_PATH="$scratch/prefix"
commands/build/learn_a_file "$source/examples/doped.qasm" | grep 'nullity 4'

outside extension extended -DCMAKE_PREFIX_PATH="$scratch/prefix"
extended/build/my_tdoped reproduce --out mine
grep -q 'interaction-angle' mine/results/README.md
grep -q 'fidelity-bound.*holds' mine/results/README.md

outside library fetched -DTDOPED_URL="file://$source" -DTDOPED_TAG="$(git -C "$source" rev-parse HEAD)" \
  -DTDOPED_MPI=OFF
fetched/build/learn_a_circuit

(cd "$build" && cpack -G DEB -B "$scratch/deb" >/dev/null)
dpkg-deb --field deb/*.deb Depends | grep -q gnuplot-nox
dpkg-deb --extract deb/*.deb unpacked
unpacked/usr/bin/tdoped check boosting
