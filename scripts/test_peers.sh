#!/bin/sh
# Installs the package beside Qiskit, Aer, Cirq, OpenFermion and PySCF, in the conda environment
# BUILD/peers, and compares it with them. Usage: test_peers.sh BUILD [PYTEST OPTIONS]
set -eu
build=$(cd "$1" && pwd)
shift
cd "$(dirname "$0")/.."
environment=$build/peers
# Cirq's reader of OpenQASM needs ply, and the notebook's test the last two.
scripts/conda_environment.sh "$environment" python=3.12 qiskit=2 qiskit-aer cirq-core openfermion \
  pyscf pip setuptools wheel pytest pytest-xdist ply nbclient ipykernel

unset PYTHONPATH PYTHONHOME
export PYTHONNOUSERSITE=1 TDOPED_BUILD_DIR="$build" TDOPED_PROGRAM="$build/tdoped"
"$environment/bin/python" -m pip install --quiet --root-user-action=ignore --no-index --no-deps \
  --no-build-isolation --force-reinstall .
# Threads that wait for work would otherwise spin, and take the cores of the other processes.
PATH=$environment/bin:$PATH OMP_WAIT_POLICY=passive OPENBLAS_NUM_THREADS=1 python -m pytest \
  --numprocesses "${CMAKE_BUILD_PARALLEL_LEVEL:-auto}" --maxprocesses 4 \
  python/tests/peers python/tests/test_manual.py "$@"
