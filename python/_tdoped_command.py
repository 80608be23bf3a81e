"""The `tdoped` command that pip installs.

It loads the native module alone, since importing the package and NumPy takes longer than most
commands do.
"""

import os
import sys
from importlib.machinery import PathFinder
from importlib.util import find_spec, module_from_spec


def main() -> int:
    package = find_spec("tdoped")
    assert package is not None
    spec = PathFinder.find_spec("tdoped._native", package.submodule_search_locations)
    assert spec is not None and spec.loader is not None
    native = module_from_spec(spec)
    spec.loader.exec_module(native)
    return int(native.run_program([os.fsencode(word) for word in sys.argv[1:]]))
