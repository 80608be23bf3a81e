"""When a Python function's cached results may be used again.

The cache of the compiled experiments is under a digest of the program. For a function, the digest
covers its code and all that it names: other functions, classes, modules and data.
"""

from __future__ import annotations

import contextlib
import hashlib
import io
import os
import pickle
import sys
import sysconfig
import threading
import types
import uuid
from collections.abc import Iterator
from typing import Any

INSTALLED = (sysconfig.get_path("stdlib"), os.path.dirname(__file__))


def is_installed(module: types.ModuleType | None) -> bool:
    """Whether it is a library, which changes only with its version."""
    if module is None or module.__name__ == "__main__":
        return False
    path = getattr(module, "__file__", None)
    if path is None:
        return True
    return path.startswith(INSTALLED) or "/site-packages/" in path or "/dist-packages/" in path


def version_of(module: str) -> str:
    package = sys.modules.get(module.partition(".")[0])
    return str(vars(package).get("__version__", "")) if package else ""


def names_in(code: types.CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from names_in(constant)


def contents_of(cell: types.CellType) -> object:
    try:
        return cell.cell_contents
    except ValueError:  # It is not assigned yet.
        return None


class Describer(pickle.Pickler):
    """Pickles what pickle would only name, or refuse, by its contents. Nothing reads it back."""

    def __init__(self, file: io.BytesIO):
        super().__init__(file, protocol=5)
        self.seen: dict[int, tuple[int, object]] = {}

    def persistent_id(self, value: Any) -> Any:
        if isinstance(value, str):
            return value.encode(errors="replace").hex()  # Whether or not equal ones are shared.
        if type(value) in (set, frozenset):
            return sorted(digest_of(item) for item in value)  # Their order differs between runs.
        if isinstance(value, types.CodeType):
            return [value.co_code.hex(), value.co_consts, value.co_names, value.co_varnames]
        if isinstance(value, (staticmethod, classmethod)):
            return [value.__func__]
        if isinstance(value, property):
            return [value.fget]
        if not isinstance(value, (types.ModuleType, type)) and not is_function(value):
            return None
        if id(value) in self.seen:
            return self.seen[id(value)][0]
        self.seen[id(value)] = len(self.seen), value
        return described(value)


def is_function(value: Any) -> bool:
    """Or an object that wraps one, as a decorator makes."""
    if isinstance(value, types.FunctionType):
        return True
    return callable(value) and "__wrapped__" in getattr(value, "__dict__", ())


def described(value: Any) -> list[Any]:
    if isinstance(value, types.ModuleType):
        if is_installed(value):
            return [value.__name__, version_of(value.__name__)]
        return [{name: item for name, item in vars(value).items() if not name.startswith("__")}]
    module = getattr(value, "__module__", None) or ""
    if isinstance(value, type):
        if is_installed(sys.modules.get(module)):
            return [module, value.__qualname__, version_of(module)]
        members = vars(value).items()
        return [value.__bases__, {name: item for name, item in members if is_own(name, item)}]
    if not isinstance(value, types.FunctionType):
        return [value.__wrapped__]
    closure = [contents_of(cell) for cell in value.__closure__ or ()]
    if is_installed(sys.modules.get(value.__globals__.get("__name__", ""))):
        return [module, value.__qualname__, version_of(module), getattr(value, "__wrapped__", None)]
    scope = value.__globals__
    named = {name: scope[name] for name in names_in(value.__code__) if name in scope}
    return [value.__code__, value.__defaults__, value.__kwdefaults__, closure, named]


def is_own(name: str, member: Any) -> bool:
    """Whether it is more than Python's bookkeeping in a class."""
    if name.startswith("__") or name == "_abc_impl":
        return isinstance(member, types.FunctionType) and not name.startswith("__annotate")
    return not isinstance(member, types.MemberDescriptorType)


def digest_of(value: object) -> str:
    """It never repeats if the value holds something that cannot be described, as an open file."""
    file = io.BytesIO()
    try:
        Describer(file).dump((sys.version, value))
    except Exception:
        return uuid.uuid4().hex
    return hashlib.sha256(file.getbuffer()).hexdigest()[:32]


class Revision:
    """The digest of some functions, taken when a command first needs it."""

    def __init__(self, *parts: object):
        self.parts = parts
        self.text = ""
        self.after_last_use = ""

    def __call__(self) -> str:
        with LOCK:
            if self not in IN_USE:
                # What a run itself changes, such as a counter or a memo, is no new revision.
                if (now := digest_of(self.parts)) != self.after_last_use:
                    self.text = now
                IN_USE.add(self)
            return self.text


LOCK = threading.RLock()
IN_USE: set[Revision] = set()


@contextlib.contextmanager
def settling_revisions() -> Iterator[None]:
    """Around a command. After it, each revision is looked at afresh."""
    try:
        yield
    finally:
        with LOCK:
            while IN_USE:
                revision = IN_USE.pop()
                revision.after_last_use = digest_of(revision.parts)
