"""Exceptions and warnings."""

import json
import operator
import sys
import warnings
from collections.abc import Iterable


class Error(Exception):
    """Why there is no result. Its text is the message of the `polyfrac` program."""

    message: str = ""
    """The cause, in one line."""
    help: str | None = None
    """The likely fix."""
    key: str | None = None
    """The path to the value at fault, such as `crack[0].points[1]`."""
    file: str | None = None
    """The file that has that value, if one does."""
    line: int | None = None
    """Its line in that file, from one."""
    column: int | None = None
    """Its column, from one."""


class InputError(Error, ValueError):
    """The input is wrong."""


class SolveError(Error, RuntimeError):
    """The input is valid, but meshing or solving failed."""


class ResultWarning(UserWarning):
    """A reason to doubt a result, such as a tolerance that was not met."""


def decode(fault: str) -> Error:
    """The exception for a fault of the compiled part."""
    details = json.loads(fault)
    error = (InputError if details.pop("is_bad_input", False) else SolveError)(details.pop("text"))
    vars(error).update(details)
    return error


def refusal(message: str, key: str | None = None, help: str | None = None) -> InputError:
    """An error in the form of those of the compiled part."""
    lines = [message, key and f" --> {key}", help and f"  = help: {help}"]
    error = InputError("\n".join(filter(None, lines)))
    error.message, error.key, error.help = message, key or None, help
    return error


def positive(name: str, count: int | None) -> int | None:
    """An optional argument that counts something, checked."""
    if count is not None and operator.index(count) < 1:
        raise refusal(f"`{name}` is {count}, but must be at least 1")
    return count


def warn(doubts: Iterable[str]) -> None:
    """Warns at the line that called into the package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    for doubt in doubts:
        warnings.warn(doubt, ResultWarning, stacklevel=level)
