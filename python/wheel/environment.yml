# The tools and libraries that build.sh makes a manylinux wheel with.
name: tdoped-wheel
channels:
  - conda-forge
  - nodefaults
dependencies:
  - sysroot_linux-64=2.28
  - gxx
  - binutils
  - cmake
  - ninja
  - pkg-config
  - cmark-gfm
  - eigen
  - fmt
  - libzip
  - nlohmann_json
  - openblas=*=openmp*
  - pybind11
  - python
  - auditwheel
  - patchelf
  - wheel
