# All that `make reproduce`, `make test` and `pip install .` need, with no root.
# docs/guide/install.md says how to use it, and where Spectra and gnuplot-iostream come from.
name: tdoped
channels:
  - conda-forge
  - nodefaults
dependencies:
  # To build
  - gxx>=12
  - binutils
  - cmake>=3.22
  - make
  - ninja
  - pkg-config
  - cmark-gfm
  - eigen>=3.4
  - fmt>=9
  - libboost-devel
  - libzip
  - nlohmann_json>=3.11
  - openblas=*=openmp*
  - rapidcheck
  # To draw
  - gnuplot
  - graphviz
  # For Python
  - python>=3.10
  - numpy
  - pip
  - pybind11
  - setuptools
  - wheel
  - git
  # To test, and to measure
  - gmock
  - gtest
  - ipykernel
  - nbclient
  - pytest
  - time
  - benchmark
  - scipy
