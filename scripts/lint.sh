#!/bin/sh
# clang-format, clang-tidy, flake8 and mypy on all code. Usage: lint.sh JOBS
set -eu
cd "$(dirname "$0")/.."

# The fixtures are as an earlier version left them.
sources() {
  find bench cli core examples experiments proofs-checks python scripts tests -name "$1" \
    ! -path 'tests/fixtures/*'
}

{ sources '*.cpp'; sources '*.h'; } | xargs clang-format-22 --dry-run --Werror

{ sources '*.py'; sources '*.pyi'; echo setup.py; } | xargs /usr/bin/python3 -m flake8
mypy="/usr/bin/python3 -m mypy --strict --cache-dir build-lint/mypy"
MYPYPATH=python $mypy python/tdoped examples/python
$mypy --ignore-missing-imports setup.py python/*.py python/wheel/*.py bench/*.py scripts/*.py

scripts/parse_apart.sh "$1"

# clang-tidy reads the sources as the build does: most of them a folder at a time.
cmake -S . -B build-lint -G Ninja --log-level=WARNING -DCMAKE_CXX_COMPILER=clang++-22 \
  -DCMAKE_DISABLE_PRECOMPILE_HEADERS=ON -DTDOPED_TESTS=ON -DTDOPED_BENCHMARKS=ON -DTDOPED_UNITY=ON \
  -DTDOPED_PYTHON=ON
sed -n 's/.*"file": "\(.*unity_.*\)".*/\1/p' build-lint/compile_commands.json >build-lint/folders
xargs -d '\n' sed -n "s|^#include \"$PWD/\(.*\)\"|\1|p" <build-lint/folders >build-lint/united
{ cat build-lint/folders; sources '*.cpp' | grep -vxFf build-lint/united; } |
  xargs -d '\n' -P "$1" -n 1 clang-tidy-22 -p build-lint --quiet --checks=-bugprone-suspicious-include

# Each folder of core/ includes only those before it.
later="base linalg operators gaussian states circuits learning impurity io device harness api"
for folder in ${later% *}; do
  later=${later#* }
  if grep -rnE "#include \"tdoped/($(echo "$later" | tr ' ' '|'))/" "core/tdoped/$folder"; then
    echo "lint: core/tdoped/$folder includes a later folder" >&2
    exit 1
  fi
done
if grep -rn '#include "tdoped/api/detail/' cli python/native; then
  echo "lint: a front includes a detail of the api" >&2
  exit 1
fi
echo "lint: clean"
