import os
import pathlib
import shutil
import subprocess
import sys

import pytest

ROOT = pathlib.Path(__file__).resolve().parents[2]


def pytest_collection_modifyitems(items):
    """The comparison with the program comes before any test adds to the registry."""
    items.sort(key=lambda item: item.path.name != "test_same_as_json.py")


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def program():
    """The compiled command line."""
    return os.path.abspath(ROOT / os.environ.get("TDOPED_PROGRAM", "build/tdoped"))


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    """Each test runs in a folder of its own, with a copy of the examples."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join(map(os.path.abspath, sys.path)))
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def python():
    """Runs an interpreter of its own, whose registry has none of the other tests' entries."""

    def run(*words, status=0):
        done = subprocess.run([sys.executable, *words], capture_output=True, text=True, timeout=300)
        assert done.returncode == status, done.stdout + done.stderr
        return done.stdout

    return run
