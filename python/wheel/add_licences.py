"""Copies the licence of each library that a wheel holds into its dist-info folder, with a list.

Usage: add_licences.py UNPACKED_WHEEL CONDA_ENVIRONMENT UNPACKED_DEBIAN_PACKAGES
"""

import json
import shutil
import sys
from pathlib import Path
from typing import Any

Package = dict[str, Any]  # A record in conda-meta.

# Compiled or linked into the module. The shared libraries are found in the wheel itself.
FROM_CONDA = ["eigen", "fmt", "libstdcxx", "nlohmann_json", "openblas", "pybind11"]
FROM_DEBIAN = {
    "libboost1.74-dev": "BSL-1.0",
    "libgnuplot-iostream-dev": "MIT",
    "librapidcheck-dev": "BSD-2-Clause",
    "libspectra-dev": "MPL-2.0",
}
# The packages refer to these texts, and do not hold them.
COMMON = [Path("/usr/share/common-licenses") / name for name in ("GPL-3", "LGPL-2.1", "MPL-2.0")]
HEADING = """\
The libraries in this wheel, none of them modified. Each has a folder here with its licence.
The source of each is that of the package, which conda-forge or Debian publishes.
libquadmath comes in libgcc, and is under the LGPL-2.1.

"""


def owner_of(library: Path, packages: dict[str, Package]) -> str:
    """auditwheel has named it NAME-HASH.so.VERSION."""
    stem, _, rest = library.name.partition(".so")
    original = f"lib/{stem.rpartition('-')[0]}.so{rest}"
    for name, package in packages.items():
        if original in package["files"]:
            return name
    sys.exit(f"{library}: no package of the environment has {original}")


def copy_licences(package: Package, environment: Path, folder: Path) -> None:
    kept = Path(package["extracted_package_dir"]) / "info/licenses"
    installed = [file for file in package["files"] if file.startswith("share/licenses/")]
    if kept.is_dir():
        shutil.copytree(kept, folder)
    elif installed:
        shutil.copytree((environment / installed[0]).parent, folder)
    else:
        sys.exit(f"{package['name']} has no licence in {kept}. If conda's cache was cleaned, "
                 f"delete {environment} and try again")


def main(wheel: Path, environment: Path, debian: Path) -> None:
    records = (json.loads(file.read_text()) for file in environment.glob("conda-meta/*.json"))
    packages = {record["name"]: record for record in records}
    shared = {owner_of(library, packages) for library in wheel.glob("tdoped.libs/*")}
    folder = next(wheel.glob("*.dist-info")) / "licenses/bundled"
    lines = []
    for name in sorted({*FROM_CONDA, *shared}):
        package = packages[name]
        copy_licences(package, environment, folder / name)
        lines.append(f"{name} {package['version']}, from conda-forge: {package['license']}\n")
    for name, licence in FROM_DEBIAN.items():
        (folder / name).mkdir()
        shutil.copy(debian / "usr/share/doc" / name / "copyright", folder / name)
        lines.append(f"{name}, from Debian 12: {licence}\n")
    for text in COMMON:
        shutil.copy(text, folder)
    (folder / "README.txt").write_text(HEADING + "".join(lines))


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
