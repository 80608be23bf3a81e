#!/bin/sh
# Uses the wheel for Python 3.12 in BUILD/dist: where there is nothing but NumPy, with the oldest
# glibc that it names, and beside the peers. Run `make wheel PYTHONS=3.12 test-peers` first.
# Usage: wheel.sh BUILD
set -eux
source=$(cd "$(dirname "$0")/.." && pwd)
build=$(cd "$1" && pwd)
wheel=$(ls -t "$build"/dist/tdoped-*-cp312-manylinux_2_28_*.whl | head -n 1)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
unset PYTHONPATH
export PYTHONNOUSERSITE=1

install_in() {
  "$1/bin/python" -m pip install --quiet --root-user-action=ignore --no-index --no-deps \
    --force-reinstall "$wheel"
}

"$source/scripts/conda_environment.sh" clean python=3.12 numpy pip
install_in clean
package=$scratch/clean/lib/python3.12/site-packages

# It takes only glibc, libgcc_s and zlib from the system, and has a licence for all else.
ldd "$package"/tdoped/_native.*.so | grep -v "=> $package/" >outside
if grep -vE 'linux-vdso|ld-linux|lib(c|m|dl|rt|pthread|gcc_s|z)\.so' outside; then exit 1; fi
for library in openblas libstdcxx libgomp libzip libboost1.74-dev libspectra-dev; do
  test -n "$(find "$package"/tdoped-*.dist-info/licenses/bundled/$library -type f -size +0)"
done

PYTHONPROFILEIMPORTTIME=1 clean/bin/tdoped --version 2>log
grep -q _tdoped_command log
if grep numpy log; then exit 1; fi

PATH=$scratch/clean/bin tdoped reproduce --profile quick --out drawn-by-none 2>log
test "$(grep -c 'could not draw' log)" = 1
"$build/tdoped" reproduce --profile quick --out native >/dev/null
for folder in drawn-by-none native; do
  (cd $folder/results && find . -name '*.csv' | sort && cut -d, -f1,2 claims.csv statements.csv) >$folder.txt
done
diff drawn-by-none.txt native.txt

# The README's example, with the glibc that the wheel was linked against.
sed -n '/^```python/,/^```/{/^```/!p}' "$source/README.md" >readme.py
echo 'import os; print(os.confstr("CS_GNU_LIBC_VERSION"))' >>readme.py
old=$(echo "$build"/wheel/tools/*/sysroot/lib64)
(cd "$source" && "$old/ld-linux-x86-64.so.2" --library-path "$old" "$scratch/clean/bin/python" \
  "$scratch/readme.py") >log
grep -x '0\.0[0-9]*' log
grep -x 'glibc 2.28' log

install_in "$build/peers"
cd "$source"
PATH=$build/peers/bin:$PATH TDOPED_PROGRAM=$build/tdoped python -m pytest -q python/tests/peers/test_imports.py \
  python/tests/test_bad_input.py python/tests/test_long_calls.py python/tests/test_pickling.py
