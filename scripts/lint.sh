#!/bin/sh
# clang-format, clang-tidy, flake8 and mypy on all code. Usage: lint.sh JOBS
set -eu
cd "$(dirname "$0")/.."

# The fixtures are as an earlier version left them.
sources() {
  find bench cli core examples experiments proofs-checks scripts tests -name "$1" \
    ! -path 'tests/fixtures/*'
}

{ sources '*.cpp'; sources '*.h'; } | xargs clang-format-22 --dry-run --Werror

sources '*.py' | xargs /usr/bin/python3 -m flake8
sources '*.py' | xargs /usr/bin/python3 -m mypy --strict --ignore-missing-imports \
  --cache-dir build-lint/mypy

# Without precompiled headers, so that every file must include what it uses.
cmake -S . -B build-lint -G Ninja --log-level=WARNING -DCMAKE_CXX_COMPILER=clang++-22 \
  -DCMAKE_DISABLE_PRECOMPILE_HEADERS=ON -DTDOPED_TESTS=ON -DTDOPED_BENCHMARKS=ON
sources '*.cpp' | xargs -P "$1" -n 4 clang-tidy-22 -p build-lint --quiet

# Each folder of core/ includes only those before it.
later="base linalg operators gaussian states circuits learning impurity io harness commands"
for folder in ${later% *}; do
  later=${later#* }
  if grep -rnE "#include \"tdoped/($(echo "$later" | tr ' ' '|'))/" "core/tdoped/$folder"; then
    echo "lint: core/tdoped/$folder includes a later folder" >&2
    exit 1
  fi
done
if grep -rn '/detail/' cli; then
  echo "lint: a front calls core/tdoped/commands, and no detail" >&2
  exit 1
fi
echo "lint: clean"
