"""Where the library shows its progress: whatever `sys.stderr` is at the time."""

import sys


def write(text: str) -> None:
    sys.stderr.write(text)
    sys.stderr.flush()


def redraws() -> bool:
    """Whether a carriage return starts the line again, as in a terminal or a notebook."""
    return sys.stderr.isatty() or type(sys.stderr).__module__.startswith("ipykernel.")
