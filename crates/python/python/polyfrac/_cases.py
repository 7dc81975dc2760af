"""The cases of a sweep, from the forms in which they may be given."""

import itertools
import math
import os
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Literal, NamedTuple, Protocol, TypeAlias

from . import _core
from ._errors import refusal
from ._problem import Problem, to_float


class Columns(Protocol):
    """A dict of arrays, or a data frame."""

    def keys(self) -> Iterable[Any]: ...
    def __getitem__(self, name: Any, /) -> Any: ...


Cases: TypeAlias = Iterable[Mapping[str, Any]] | Columns | str | os.PathLike[str]
Decimal: TypeAlias = Literal["point", "comma"]


class Inputs(NamedTuple):
    labels: list[tuple[str, str]]
    values: list[tuple[str, float]]
    fault: str | None
    """Why the case cannot be solved."""


def all_cases(
    problem: Problem,
    vary: Mapping[str, Iterable[Any]],
    cases: Cases | None,
    decimal: Decimal | None,
) -> Iterator[Inputs]:
    """Each of `cases` over the whole grid. A fault in the grid or the first case raises at once."""
    if not isinstance(vary, Mapping):
        raise TypeError("`vary` is a dict of the values of each parameter: give rows as `cases`")
    Problem(problem, dict.fromkeys(vary, 0))
    axes = [[_given(name, x) for x in _column(name, values)] for name, values in vary.items()]
    for name, axis in zip(vary, axes, strict=True):
        if not axis:
            raise refusal(f"there are no values for `{name}`", help="give at least one")
    if isinstance(cases, str | os.PathLike):
        rows = _from_file(problem, os.fsdecode(cases), decimal)
    elif decimal is not None:
        raise refusal("`decimal` applies only to a CSV file", help="give the values as numbers")
    else:
        rows = _from_dicts(problem, [{}] if cases is None else _dicts(cases))

    def combined() -> Iterator[Inputs]:
        for row in rows:
            for name, _ in row.values:
                if name in vary:
                    raise refusal(f"`{name}` is varied twice", help="give its values in one place")
            for point in itertools.product(*axes):
                yield _joined([row, *point])

    rest = combined()
    return itertools.chain(list(itertools.islice(rest, 1)), rest)


def _joined(parts: list[Inputs]) -> Inputs:
    return Inputs(
        [label for part in parts for label in part.labels],
        [value for part in parts for value in part.values],
        next((part.fault for part in parts if part.fault), None),
    )


def _given(name: str, value: object) -> Inputs:
    number = to_float(value)
    fault = None if math.isfinite(number) else f"`{name}` is `{value!s:.40}`, which is not a number"
    return Inputs([], [(name, number)], fault)


def _label(name: str, value: object) -> Inputs:
    is_blank = value is None or (isinstance(value, float) and math.isnan(value))
    return Inputs([(str(name), "" if is_blank else str(value))], [], None)


def _column(name: str, values: Any) -> Any:
    """Some values, with their length. A str is iterable, but "12" is not 1 and 2."""
    is_one = isinstance(values, str | bytes) or not isinstance(values, Iterable)
    if is_one or getattr(values, "ndim", 1) != 1:
        raise refusal(f"the values of `{name}` must be a list or an array of one dimension")
    return values if hasattr(values, "__len__") else list(values)


def _dicts(cases: Any) -> Iterable[Mapping[str, Any]]:
    if not hasattr(cases, "keys"):
        rows: Iterable[Mapping[str, Any]] = cases
        return rows
    # A parameter that indexes a data frame would otherwise keep its value unnoticed.
    if hasattr(cases, "set_index"):
        cases = cases.reset_index([n for n in cases.index.names if n and n not in cases])
    columns = {name: _column(name, cases[name]) for name in cases.keys()}
    if len({len(column) for column in columns.values()}) > 1:
        lengths = ", ".join(f"`{name}` has {len(column)}" for name, column in columns.items())
        raise refusal(
            f"the columns of `cases` differ in length: {lengths}",
            help="for all their combinations, give them as `vary`",
        )
    return (dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True))


def _from_dicts(problem: Problem, rows: Iterable[Mapping[str, Any]]) -> Iterator[Inputs]:
    parameters, labels = problem.parameters, set[str]()
    for row in rows:
        if not isinstance(row, Mapping):
            raise TypeError(f"a case is a dict of parameters, not {type(row).__name__}")
        for name in row.keys() - parameters.keys() - labels:
            # Words are a label. Anything else may be a slip for a parameter, and is refused as one.
            is_word = isinstance(row[name], str) and row[name][:1].isalpha()
            is_near = str(name).lower() in map(str.lower, parameters)
            is_label = is_word or str(name).lower() in _core.LABELS
            if not is_label or is_near or parameters.keys().isdisjoint(row):
                Problem(problem, {str(name): 0})
            labels.add(name)
        yield _joined([(_label if name in labels else _given)(name, row[name]) for name in row])


def _from_file(problem: Problem, path: str, decimal: Decimal | None) -> Iterator[Inputs]:
    if decimal not in (None, "point", "comma"):
        raise refusal(f"`decimal` is {decimal!r}", help='give "point" or "comma"')
    sheet = _core.Sheet(problem._native, path, decimal and decimal == "comma")
    return (Inputs(*sheet.case(index)) for index in range(sheet.count()))
