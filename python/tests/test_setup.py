"""What the set-up and CMake say where packages are missing."""

import os
import shutil
import subprocess

import pytest


def script(path, body):
    path.parent.mkdir(exist_ok=True)
    path.write_text(f"#!/bin/sh\n{body}\n")
    path.chmod(0o755)


@pytest.fixture
def setup(root, tmp_path):
    """Runs it as a user with no privileges, on a Debian that lacks the packages that match."""

    def run(lacking, *groups):
        script(tmp_path / "bin/id", "echo 1000")
        script(tmp_path / "bin/sudo", "exit 1")
        script(tmp_path / "bin/c++", "exit 1")
        script(tmp_path / "bin/apt-get", "exit 1")
        script(tmp_path / "bin/dpkg-query",
               f'for last; do :; done; case $last in {lacking}) exit 1; esac; echo "ok installed"')
        variables = {"PATH": f"{tmp_path}/bin:{os.environ['PATH']}", "BUILD": "build"}
        return subprocess.run([root / "scripts/setup.sh", *groups], env=variables,
                              capture_output=True, text=True)

    return run


def test_all_that_is_missing_is_named_with_both_ways_to_get_it(setup):
    done = setup("libeigen3-dev|cmake|libgtest-dev", "build", "test")
    assert done.returncode == 1
    assert "--no-install-recommends libeigen3-dev cmake libgtest-dev\n" in done.stderr
    assert "conda env create -f environment.yml" in done.stderr


def test_mpi_is_never_required_and_gnuplot_only_by_the_tests(setup):
    done = setup("*openmpi*|gnuplot-nox", "build")
    assert done.returncode == 0
    assert "Going on without gnuplot-nox libopenmpi-dev.\n" in done.stderr
    assert setup("*openmpi*", "build", "test").returncode == 0
    assert setup("gnuplot-nox", "build", "test").returncode == 1


def test_a_conda_compiler_needs_nothing_of_debian_and_starts_afresh(setup, tmp_path):
    (tmp_path / "conda-meta").mkdir()
    cache = tmp_path / "build/CMakeCache.txt"
    cache.parent.mkdir()
    for compiler, is_kept in [(tmp_path / "bin/../bin/c++", True), ("/bin/sh", False)]:
        cache.write_text(f"CMAKE_CXX_COMPILER:FILEPATH={compiler}\n")
        assert setup("*", "build", "test").returncode == 0
        assert cache.exists() == is_kept


def test_a_folder_starts_afresh_when_its_environment_is_left_or_gone(setup, tmp_path):
    (tmp_path / "other/conda-meta").mkdir(parents=True)
    script(tmp_path / "other/bin/c++", "exit 1")
    cache = tmp_path / "build/CMakeCache.txt"
    cache.parent.mkdir()
    for folder, is_kept in [(".", True), ("other", False), ("gone", False)]:
        cache.write_text(f"CMAKE_CXX_COMPILER:FILEPATH={tmp_path / folder}/bin/c++\n")
        assert setup("nothing", "build").returncode == 0
        assert cache.exists() == is_kept


def test_cmake_names_each_missing_library_and_takes_a_copy(root, program, tmp_path):
    def configure(*flags):
        words = ["cmake", "-S", root, "-B", "build", "-G", "Ninja", "-DTDOPED_MPI=OFF", *flags]
        return subprocess.run(words, capture_output=True, text=True)

    hidden = ["-DCMAKE_FIND_ROOT_PATH=/nowhere", "-DCMAKE_FIND_ROOT_PATH_MODE_INCLUDE=ONLY"]
    done = configure(*hidden, "-DCMAKE_DISABLE_FIND_PACKAGE_fmt=ON")
    assert done.returncode == 1
    for words in (" fmt\n", "-DTDOPED_SPECTRA_DIR=", "-DTDOPED_GNUPLOT_IOSTREAM_DIR=", "conda"):
        assert words in done.stderr

    shutil.copytree(os.path.join(os.path.dirname(program), "linked"), "copies")
    done = configure("-DCMAKE_DISABLE_FIND_PACKAGE_fmt=OFF", "-DTDOPED_SPECTRA_DIR=copies",
                     f"-DTDOPED_GNUPLOT_IOSTREAM_DIR={tmp_path}/copies")
    assert done.returncode == 0, done.stderr
    assert (tmp_path / "build/linked/Spectra/SymEigsSolver.h").is_file()
