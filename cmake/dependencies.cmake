# Finds the libraries, and names all that are missing at once. Also installed, for
# find_package(tdoped). scripts/setup.sh and environment.yml list the packages.

# A compiler from a conda environment goes with the libraries of that environment.
cmake_path(SET TDOPED_CONDA NORMALIZE ${CMAKE_CXX_COMPILER}/../..)
if(EXISTS ${TDOPED_CONDA}/conda-meta)
  list(APPEND CMAKE_PREFIX_PATH ${TDOPED_CONDA})
else()
  unset(TDOPED_CONDA)
endif()

set(tdoped_missing "")
macro(tdoped_need found what)
  if(NOT ${found})
    string(APPEND tdoped_missing "  ${what}\n")
  endif()
endmacro()

# An installed tdoped asks for the Eigen that it was built with.
find_package(Eigen3 ${TDOPED_EIGEN_VERSION} QUIET NO_MODULE)
if(Eigen3_VERSION VERSION_LESS 3.4)
  set(Eigen3_FOUND OFF)
endif()
if(TDOPED_EIGEN_VERSION)
  tdoped_need(Eigen3_FOUND "Eigen ${TDOPED_EIGEN_VERSION}, which tdoped was built with")
else()
  tdoped_need(Eigen3_FOUND "Eigen 3.4 or later")
endif()
find_package(OpenMP QUIET COMPONENTS CXX)
tdoped_need(OpenMP_CXX_FOUND "OpenMP")
find_package(fmt QUIET)
tdoped_need(fmt_FOUND "fmt")
find_package(Boost 1.74 QUIET NO_MODULE COMPONENTS program_options iostreams filesystem)
tdoped_need(Boost_FOUND "Boost 1.74 or later, with program_options, iostreams and filesystem")
find_package(rapidcheck QUIET)
tdoped_need(rapidcheck_FOUND "RapidCheck")
find_package(PkgConfig QUIET)
if(PKG_CONFIG_FOUND)
  pkg_check_modules(TDOPED_ZIP QUIET IMPORTED_TARGET libzip)
endif()
tdoped_need(TDOPED_ZIP_FOUND "libzip, and pkg-config to find it")
find_library(TDOPED_CMARK cmark-gfm)
find_library(TDOPED_CMARK_TABLES cmark-gfm-extensions)
tdoped_need(TDOPED_CMARK_TABLES "cmark-gfm, with its extensions")

# The OpenMP build of OpenBLAS follows --threads, and stays serial inside a parallel unit. Debian
# has LAPACKE apart. Its archive calls that library alone, whichever BLAS the system prefers.
find_library(TDOPED_OPENBLAS NAMES openblas PATH_SUFFIXES openblas-openmp)
tdoped_need(TDOPED_OPENBLAS "OpenBLAS, built with OpenMP")
if(TDOPED_OPENBLAS)
  include(CheckLibraryExists)
  check_library_exists(${TDOPED_OPENBLAS} LAPACKE_zheevd "" TDOPED_OPENBLAS_HAS_LAPACKE)
endif()
if(NOT TDOPED_OPENBLAS_HAS_LAPACKE)
  find_library(TDOPED_LAPACKE NAMES liblapacke.a lapacke)
  tdoped_need(TDOPED_LAPACKE "LAPACKE")
endif()

# Header-only libraries, which nothing installed needs.
if(PROJECT_NAME STREQUAL "tdoped")
  find_package(nlohmann_json 3.11 QUIET)
  tdoped_need(nlohmann_json_FOUND "nlohmann-json 3.11 or later")
  # scripts/unpack.sh leaves these two in the build folder.
  macro(tdoped_need_header variable name header)
    if(DEFINED ENV{${variable}})
      set(${variable} $ENV{${variable}} CACHE PATH "" FORCE)
    endif()
    find_path(${variable} ${header} HINTS ${PROJECT_BINARY_DIR}/unpacked/usr/include)
    if(NOT EXISTS ${${variable}}/${header})
      unset(${variable} CACHE)
    endif()
    tdoped_need(${variable} "${name}. Point at a copy with
    -D${variable}=FOLDER, or that variable of the environment. FOLDER holds ${header}.")
  endmacro()
  tdoped_need_header(TDOPED_SPECTRA_DIR Spectra Spectra/SymEigsSolver.h)
  tdoped_need_header(TDOPED_GNUPLOT_IOSTREAM_DIR gnuplot-iostream gnuplot-iostream.h)
endif()

if(tdoped_missing AND TDOPED_CONDA)
  message(FATAL_ERROR "tdoped needs libraries that were not found:\n${tdoped_missing}"
    "The compiler is from the conda environment ${TDOPED_CONDA}, so its libraries are used. Add "
    "them with `conda env update -p FOLDER -f environment.yml`. Or leave that environment: on "
    "Debian, `make` then installs them as root. See docs/guide/install.md.")
elseif(tdoped_missing)
  message(FATAL_ERROR "tdoped needs libraries that were not found:\n${tdoped_missing}"
    "On Debian, `make` installs them as root. With no root, make a conda environment from "
    "environment.yml and activate it. See docs/guide/install.md.")
endif()

if(NOT TARGET tdoped::cmark)
  add_library(tdoped::cmark INTERFACE IMPORTED)
  target_link_libraries(tdoped::cmark INTERFACE ${TDOPED_CMARK_TABLES} ${TDOPED_CMARK})
  add_library(tdoped::lapack INTERFACE IMPORTED)
  target_link_libraries(tdoped::lapack INTERFACE ${TDOPED_LAPACKE} ${TDOPED_OPENBLAS})
endif()

# The system's MPI goes with the system's compiler. With conda's, it is taken only if it is named.
set(MPI_CXX_SKIP_MPICXX ON)
if(TDOPED_MPI AND (NOT TDOPED_CONDA OR EXISTS ${TDOPED_CONDA}/include/mpi.h))
  find_package(MPI QUIET COMPONENTS CXX)
elseif(TDOPED_MPI AND DEFINED MPI_CXX_COMPILER)
  find_package(MPI REQUIRED COMPONENTS CXX)
endif()
