"""What can be done with one problem."""

import json
import math
from collections.abc import Mapping
from typing import Literal

from numpy.typing import ArrayLike

from ._arrays import Floats, Mesh, as_points, mesh_of
from ._errors import positive, warn
from ._problem import Problem, ProblemLike, Value
from ._records import Summary, reader
from ._result import Result, result_of


def solve(
    problem: ProblemLike,
    parameters: Mapping[str, Value] | None = None,
    *,
    tolerance: Value | None = None,
    threads: int | None = None,
    keep_field: bool = False,
) -> Result:
    """Solves to the tolerance, or once if the analysis fixes `order` or `cells`.

    `problem` is a path, a dict or a `Problem`, and `parameters` and `tolerance` replace its own.
    `threads` is the most to use; by default, one for each core. `keep_field` saves the second
    solve that fields, meshes and pictures otherwise need, at the cost of memory.

    Raises `InputError` or `SolveError`. A tolerance that is not met gives a `ResultWarning`.
    """
    return _run(Problem(problem, parameters, tolerance=tolerance), False, threads, keep_field)


def grow(
    problem: ProblemLike,
    parameters: Mapping[str, Value] | None = None,
    *,
    tolerance: Value | None = None,
    threads: int | None = None,
    keep_field: bool = False,
) -> Result:
    """Grows the cracks as the problem's `growth` says. The arguments are those of `solve`.

    The result is that of the last state, and its `growth` has the life and the history. A run that
    fails after its first state keeps the steps done, and gives a `ResultWarning`.
    """
    return _run(Problem(problem, parameters, tolerance=tolerance), True, threads, keep_field)


def _run(problem: Problem, grows: bool, threads: int | None, keep_field: bool) -> Result:
    work = problem._native.solve_with_field if keep_field else problem._native.solve
    result = result_of(problem, work(grows, positive("threads", threads)))
    doubts = list(result.warnings)
    if result.growth is not None and result.growth.stop == "failed":
        doubts.append(f"{result.growth.reason}; the steps before are kept")
    warn(doubts or ([] if result.converged else ["the tolerance was not met"]))
    return result


def check(problem: ProblemLike, parameters: Mapping[str, Value] | None = None) -> Summary:
    """Raises what `solve` would, at the cost of one coarse trial."""
    summary: Summary = reader(Summary)(json.loads(Problem(problem, parameters)._native.check()))
    warn(summary.warnings)
    return summary


def mesh(problem: ProblemLike, parameters: Mapping[str, Value] | None = None) -> Mesh:
    """Meshes without solving: as a fixed analysis says, or else as a solve would at first."""
    own = Problem(problem, parameters)
    sketch = own._sketch()
    warn(sketch.warnings())
    return mesh_of(own, sketch)


def element_stiffness(
    vertices: ArrayLike,
    material: Mapping[str, Value],
    *,
    plane: Literal["stress", "strain"],
    thickness: float = 1.0,
    element: Literal["sbfem", "laplace", "smoothed"] = "sbfem",
    order: int = 1,
) -> Floats:
    """The stiffness matrix of one polygon, whose vertices run anticlockwise round their mean.

    The other arguments are the keys of a problem file. Nodes run from the first vertex, at the
    Gauss-Lobatto points of each side, and node i has the unknowns 2i and 2i + 1.
    """
    points = as_points(vertices)
    problem = {
        "plane": plane,
        "thickness": thickness,
        "material": material,
        "body": {"polygon": points},
        "analysis": {"element": element, "order": order},
    }
    entries = Problem(problem)._native.polygon_stiffness(points.tobytes())
    return entries.reshape(math.isqrt(entries.size), -1)
