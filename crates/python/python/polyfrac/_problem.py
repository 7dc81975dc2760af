"""Problems, from files and from dicts."""

import json
import math
import os
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, SupportsFloat, TypeAlias

from . import _core
from ._errors import refusal
from ._figure import Figure

Value: TypeAlias = SupportsFloat | str
"""A number, or an expression such as "W/2"."""

# Deeper than any problem, so that a dict that contains itself is refused.
_NESTING = 32


class _Source(NamedTuple):
    name: str
    text: str
    folder: str
    has_lines: bool


class Problem:
    """A part with its cracks, supports and loads. It cannot be changed, and it pickles.

    `source` is the path of a problem file, the text of one (JSON, or any str with a line break),
    a dict of the same structure, or another problem. `parameters` and `tolerance` replace its own.

    Raises `InputError` if it does not follow the format. Its values are judged when it is solved.
    """

    def __init__(
        self,
        source: "ProblemLike",
        parameters: Mapping[str, Value] | None = None,
        *,
        tolerance: Value | None = None,
    ) -> None:
        self._changes: dict[str, float | str] = {}
        self._tolerance: float | str | None = None
        if isinstance(source, Problem):
            vars(self).update(vars(source))
        else:
            self._source, self._native = _load(source)
        self._change({} if parameters is None else parameters, tolerance)

    def _change(self, parameters: Mapping[str, Value], tolerance: Value | None) -> None:
        if not hasattr(parameters, "items"):
            raise TypeError(f"`parameters` must be a dict, not {type(parameters).__name__}")
        changes = {name: _value(value, f"parameters.{name}") for name, value in parameters.items()}
        new = None if tolerance is None else _value(tolerance, "analysis.tolerance")
        self._native = self._native.changed(list(changes.items()), new)
        self._changes = self._changes | changes
        self._tolerance = self._tolerance if new is None else new

    @property
    def title(self) -> str | None:
        """Its title, if it has one."""
        title: str | None = self.to_dict().get("title")
        return title

    @property
    def parameters(self) -> dict[str, float | str]:
        """A copy of its parameters: numbers, and expressions as they are written."""
        return dict(self.to_dict().get("parameters", {}))

    def to_dict(self) -> dict[str, Any]:
        """A copy with the structure of a problem file, to edit or to save as JSON."""
        tree: dict[str, Any] = json.loads(self._native.json())
        for key in tree["body"].keys() & {"mesh", "dxf"}:
            tree["body"][key] = os.path.join(self._source.folder, tree["body"][key])
        return tree

    def _sketch(self) -> _core.Sketch:
        return self._native.sketch()

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        return Figure(self._sketch().picture(False))._repr_png_()

    def __repr__(self) -> str:
        values = [f", {name}={value!r}" for name, value in self.parameters.items()]
        return f"<polyfrac.Problem {self.title or self._source.name!r}{''.join(values)}>"

    def __eq__(self, other: object) -> bool:
        return self.to_dict() == other.to_dict() if isinstance(other, Problem) else NotImplemented

    def __hash__(self) -> int:
        return hash(tuple(self.parameters.items()))

    def __getstate__(self) -> tuple[Any, ...]:
        return tuple(self._source), self._changes, self._tolerance

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        source, changes, tolerance = state
        self._source, self._native = _parse(_Source(*source))
        self._changes, self._tolerance = {}, None
        self._change(changes, tolerance)


ProblemLike: TypeAlias = Problem | Mapping[str, Any] | str | os.PathLike[str]


def example(name: str) -> Problem:
    """One of the problems that `polyfrac new` prints. An unknown name gives the list."""
    texts = dict(_core.EXAMPLES)
    known = name.lower().replace("_", "-").removesuffix(".toml")
    if known not in texts:
        raise refusal(f"there is no example `{name}`", help=f"these exist: {', '.join(texts)}")
    problem = Problem.__new__(Problem)
    problem.__setstate__(((f"{known}.toml", texts[known], "", True), {}, None))
    return problem


def _parse(source: _Source) -> tuple[_Source, _core.Problem]:
    return source, _core.Problem.parse(*source)


def _load(given: object) -> tuple[_Source, _core.Problem]:
    # Folders are absolute, as the working directory may differ by the time a mesh file is read.
    if isinstance(given, Mapping):
        return _parse(_Source("<dict>", json.dumps(_plain(given, "", 0)), os.getcwd(), False))
    if isinstance(given, str) and ("\n" in given or given.startswith('{"')):
        return _parse(_Source("<text>", given, os.getcwd(), True))
    if not isinstance(given, str | os.PathLike):
        raise TypeError(f"a problem is a path, a dict or a Problem, not {type(given).__name__}")
    path = os.fsdecode(given)
    folder = os.path.realpath(os.path.dirname(path))
    native = _core.Problem.read(path, folder)
    return _Source(*native.source(), folder, True), native


def _value(given: object, key: str) -> float | str:
    value = _plain(given, key, 0)
    if isinstance(value, bool) or not isinstance(value, float | str):
        raise refusal(f"{given!r:.40} is not a number or an expression", key)
    return value


def _plain(given: object, key: str, depth: int) -> object:
    """The same in the types of JSON."""
    if depth > _NESTING:
        raise refusal(f"lists and tables have a limit of {_NESTING} nested levels", key)
    if hasattr(given, "tolist"):
        given = given.tolist()
    if given is None or isinstance(given, bool | str):
        return given
    if isinstance(given, os.PathLike):
        return os.fsdecode(given)
    if isinstance(given, Mapping):
        prefix = key and f"{key}."
        return {str(name): _plain(v, f"{prefix}{name}", depth + 1) for name, v in given.items()}
    if isinstance(given, Sequence) and not isinstance(given, bytes):
        return [_plain(item, f"{key}[{i}]", depth + 1) for i, item in enumerate(given)]
    if not isinstance(given, SupportsFloat):
        raise refusal(f"a problem cannot hold a value of type {type(given).__name__}", key)
    number = to_float(given)
    if not math.isfinite(number):
        raise refusal(f"{given!r:.40} is not a finite number", key)
    return number


def to_float(given: Any) -> float:
    """NaN for what is no number."""
    try:
        return float(given)
    except (TypeError, ValueError, OverflowError):
        return math.nan
