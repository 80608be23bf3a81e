"""Runs a command of the program's own table, so that both fronts share every default and check."""

from __future__ import annotations

import inspect
import numbers
import textwrap
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple, TypeVar

import numpy as np

from . import _native
from ._buffers import encoded, is_path
from ._errors import InputError, warn
from ._operands import array_operand, state_operand
from .results import Result

R = TypeVar("R", bound=Result)
F = TypeVar("F", bound=Callable[..., Any])


class Option(NamedTuple):
    flag: str
    value: str  # Empty for a switch. One that ends in "..." may repeat.
    default: str
    help: str


# The options of each command, by their keywords.
OPTIONS = {
    command: {
        option[0].replace("-", "_"): Option(*option)
        for option in options
        if option[0] not in ("json", "help")
    }
    for command, options in _native.command_table().items()
}

# The options that name an input, which may be in memory too.
INPUT_OPTIONS: dict[str, Callable[[Any], _native.Operand]] = {
    "correlation": array_operand,
    "initial": state_operand,
    "prepare": state_operand,
}


def to_word(keyword: str, value: Any) -> bytes:
    """A number keeps all its digits."""
    if is_path(value):
        return encoded(value)
    if isinstance(value, (numbers.Integral, np.bool_)):
        return b"%d" % int(value)
    if isinstance(value, numbers.Real):
        return repr(float(value)).encode()
    raise InputError(f"{keyword} must be a number or a word, not {type(value).__name__}")


def words_and_inputs(
    options: Mapping[str, Option], given: Mapping[str, Any]
) -> tuple[list[bytes], dict[str, _native.Operand]]:
    words, inputs = [b"--json"], {}  # A command then prints nothing as it goes.
    for keyword, option in options.items():
        value, flag = given.get(keyword), b"--" + option.flag.encode()
        if value is None:
            continue
        if keyword in INPUT_OPTIONS:
            inputs[option.flag] = INPUT_OPTIONS[keyword](value)
        elif option.value:
            for item in value if option.value.endswith("...") else [value]:
                words.append(flag + b"=" + to_word(keyword, item))
        elif value is True or value is np.True_:
            words.append(flag)
        elif value is not False and value is not np.False_:
            raise InputError(f"{keyword} must be True or False, not {value!r:.40}")
    return words, inputs


def finish(kind: type[R], output: _native.Output) -> R:
    """The result, once its files are saved and its warnings are given."""
    result = kind()
    result._take(output)
    try:
        output.save()
    except InputError as error:
        error.result = result
        raise
    for message in result.warnings:
        warn(message)
    return result


def call(
    kind: type[R], command: str, operands: Iterable[_native.Operand], given: Mapping[str, Any]
) -> R:
    """`given` is the caller's locals(). Those that are no option of the command are left out."""
    words, inputs = words_and_inputs(OPTIONS[command], given)
    keep_state = bool(given.get("keep_state", True))
    return finish(kind, _native.run_command(command, words, [*operands], inputs, keep_state))


def with_options(function: F) -> F:
    """Adds the program's help for each of its keywords to a command's docstring."""
    lines = ["Keywords, with the defaults that None stands for in brackets:", ""]
    for keyword, option in OPTIONS[function.__name__.replace("_", "-")].items():
        default = f" [{option.default}]" if option.default else ""
        entry = f"  {keyword}={option.value or True}: {option.help}{default}"
        lines += textwrap.wrap(entry, 96, subsequent_indent=6 * " ", break_on_hyphens=False)
    function.__doc__ = inspect.cleandoc(function.__doc__ or "") + "\n\n" + "\n".join(lines)
    return function
