"""Stress intensity factors of 2D cracked parts, to a tolerance, with no mesh made by hand.

>>> import polyfrac
>>> result = polyfrac.solve(polyfrac.example("edge-crack-shear"))
>>> round(result.tips[0].K_I, 2)
34.04

`solve`, `grow`, `sweep`, `check` and `mesh` are the commands of the `polyfrac` program. Each takes
a problem file, a dict of the same structure, or a `Problem`.
"""

from . import _core
from ._arrays import Field, Matrices, Mesh, Samples
from ._commands import check, element_stiffness, grow, mesh, solve
from ._errors import Error, InputError, ResultWarning, SolveError
from ._figure import Figure
from ._problem import Problem, example
from ._records import (
    GrowthResult,
    GrowthState,
    NotchResult,
    ProbeResult,
    Reaction,
    Seconds,
    Summary,
    TipResult,
)
from ._result import Result
from ._sweep import Case, Sweep, sweep

__version__: str = _core.VERSION

__all__ = [
    "Case",
    "Error",
    "Field",
    "Figure",
    "GrowthResult",
    "GrowthState",
    "InputError",
    "Matrices",
    "Mesh",
    "NotchResult",
    "ProbeResult",
    "Problem",
    "Reaction",
    "Result",
    "ResultWarning",
    "Samples",
    "Seconds",
    "SolveError",
    "Summary",
    "Sweep",
    "TipResult",
    "check",
    "element_stiffness",
    "example",
    "grow",
    "mesh",
    "solve",
    "sweep",
]

# Tracebacks and pickles then name the package, and not the private module.
for _name in __all__:
    globals()[_name].__module__ = __name__
del _name
