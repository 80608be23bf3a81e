"""The `tdoped` program itself, with the experiments and claims that Python has added."""

from __future__ import annotations

import os
import sys
from typing import NoReturn

from . import _native


def main() -> NoReturn:
    """Run the command line on `sys.argv`, and exit with its status.

    A script that defines experiments or claims and then calls this is a `tdoped` of its own, as in
    `python my_claims.py hunt my-claim`. It also runs under `mpirun`.
    """
    sys.stdout.flush()
    sys.exit(_native.run_program([os.fsencode(word) for word in sys.argv[1:]]))
