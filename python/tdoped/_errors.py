"""The program's exit statuses 2 and 3 as exceptions, and its warnings."""

from __future__ import annotations

import inspect
import warnings
from typing import Any


class InputError(ValueError):
    """Bad usage or input. If only the saving of a result failed, `result` has it."""

    __module__ = "tdoped"
    result: Any = None


class LimitError(RuntimeError):
    """The work is over a stated limit, such as that of memory."""

    __module__ = "tdoped"


class TdopedWarning(UserWarning):
    """The category of all warnings. A result also lists its own, as `warnings`."""

    __module__ = "tdoped"


def warn(message: str) -> None:
    """Warns at the line that called the package."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, TdopedWarning, stacklevel=level)
