"""Builds the package's native module with CMake. pyproject.toml has all else."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

SOURCE = Path(__file__).resolve().parent
SCRATCH = "build-wheel"  # setuptools would otherwise write into CMake's build/.


def project_version() -> str:
    found = re.search(r"project\(tdoped VERSION (\S+)", (SOURCE / "CMakeLists.txt").read_text())
    if found is None:
        sys.exit("CMakeLists.txt states no version")
    return found[1]


def require_packages(folder: Path) -> None:
    """pip installs no system packages. The script names those that are missing."""
    script = ["sh", str(SOURCE / "scripts/setup.sh"), "--no-install", "build", "module"]
    if subprocess.run(script, env={**os.environ, "BUILD": str(folder)}).returncode != 0:
        sys.exit(1)


class BuildWithCMake(build_ext):  # type: ignore[misc]
    def build_extension(self, extension: Extension) -> None:
        folder = Path(os.environ.get("TDOPED_BUILD_DIR") or self.build_temp).resolve()
        require_packages(folder)
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(len(os.sched_getaffinity(0)))
        options = ["-DTDOPED_PYTHON=ON", f"-DTDOPED_PIP_HEADERS={sysconfig.get_path('include')}"]
        if not os.environ.get("TDOPED_BUILD_DIR") or not (folder / "CMakeCache.txt").exists():
            options.append(f"-DPython3_EXECUTABLE={sys.executable}")  # Others keep their own.
        self.spawn([
            "cmake", "-S", str(SOURCE), "-B", str(folder), "-G", "Ninja", "--log-level=WARNING",
            *options,
        ])
        self.spawn(["cmake", "--build", str(folder), "--target", "pip_module", "-j", jobs])
        target = Path(self.get_ext_fullpath(extension.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(folder / "python/for_pip.so", target)
        self.spawn([sys.executable, str(SOURCE / "python/write_stub.py"), str(target)])


setup(
    version=project_version(),
    license="MIT",
    ext_modules=[Extension("tdoped._native", sources=[])],
    cmdclass={"build_ext": BuildWithCMake},
    options={"build": {"build_base": SCRATCH}},
)
