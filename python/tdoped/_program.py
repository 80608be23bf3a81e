"""The `tdoped` program itself, which the package installs."""

from __future__ import annotations

import os
import signal
import sys
from typing import NoReturn

from . import _native


def main() -> NoReturn:
    """Run the command line on `sys.argv`, and exit with its status.

    A script that defines experiments or claims and then calls this is a `tdoped` of its own, as in
    `python my_claims.py hunt my-claim`. It also runs under `mpirun`.
    """
    # As in the compiled program, these two end the process at once.
    for number in (signal.SIGINT, signal.SIGPIPE):
        signal.signal(number, signal.SIG_DFL)
    sys.stdout.flush()
    sys.exit(_native.run_program([os.fsencode(word) for word in sys.argv[1:]]))
