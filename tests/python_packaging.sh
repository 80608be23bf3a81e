#!/bin/sh
# Installs the Python package in a virtual environment outside the checkout, and uses it there.
# The wheel reuses the objects of BUILD. With --cold it is also built from nothing, from a git URL
# and from the source package, which takes several minutes each.
# Usage: python_packaging.sh BUILD [--cold]
set -eux
source=$(cd "$(dirname "$0")/.." && pwd)
build=$(cd "$1" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
unset PYTHONPATH

install_and_reproduce() {
  /usr/bin/python3 -m venv --system-site-packages --without-pip "$1"
  "$1/bin/python" -m pip install --quiet --no-index --no-build-isolation "$2"
  "$1/bin/python" -c "import runpy, sys, tdoped
assert tdoped.__file__.startswith(sys.prefix)
runpy.run_path('$source/examples/python/interaction_angle.py')
runpy.run_path('$source/examples/python/fidelity_bound.py')
assert tdoped.reproduce(profile='quick', out='$1/out').status == 0"
  for figure in fig1 fig2 fig3 interaction-angle; do test -s "$1/out/plots/$figure.pdf"; done
  grep -q 'How non-Gaussian one controlled phase is' "$1/out/results/README.md"
  grep -q 'fidelity-bound.*holds' "$1/out/results/README.md"
  test "$("$1/bin/tdoped" --version)" = "$("$build/tdoped" --version)"
  test -e "$1"/lib/python3*/site-packages/tdoped/py.typed
  # The stub has the keywords, with their types.
  echo 'import tdoped; tdoped.analyze("a", epsilon=0.1); tdoped.learn("a", method="best")' >use.py
  "$1/bin/python" -m mypy --strict use.py >log || true
  grep 'Argument "method"' log
  grep 'Found 1 error' log
}

TDOPED_BUILD_DIR=$build /usr/bin/python3 -m build --no-isolation --sdist --wheel -o dist "$source" \
  >log 2>&1 || { cat log; exit 1; }
install_and_reproduce from-wheel dist/*.whl

# The source package has every file that the build compiles or embeds.
mkdir unpacked
tar -xzf dist/*.tar.gz -C unpacked --strip-components 1
for folder in cli cmake core experiments proofs-checks python/native results/worst; do
  diff -r "$source/$folder" "unpacked/$folder"
done
cmake -S unpacked -B configured -G Ninja --log-level=WARNING -DTDOPED_PYTHON=ON

# pip names a missing package. This stand-in for dpkg-query hides one.
mkdir hiding
printf '#!/bin/sh\ncase "$*" in *libeigen3-dev) exit 1 ;; esac\nexec %s "$@"\n' \
  "$(command -v dpkg-query)" >hiding/dpkg-query
chmod +x hiding/dpkg-query
url="git+file://$source@$(git -C "$source" rev-parse HEAD)"
if PATH=$scratch/hiding:$PATH from-wheel/bin/python -m pip wheel --no-index --no-deps \
  --no-cache-dir --no-build-isolation "$url" >log 2>&1; then exit 1; fi
grep 'apt-get install .* libeigen3-dev$' log

if [ "${2:-}" = --cold ]; then
  install_and_reproduce from-git "$url"
  install_and_reproduce from-source dist/*.tar.gz
fi
