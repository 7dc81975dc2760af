"""Fields, meshes and matrices as NumPy and SciPy objects."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._errors import refusal
from ._figure import Figure

if TYPE_CHECKING:
    from scipy.sparse import csc_array

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]


@dataclass(frozen=True, kw_only=True, eq=False)
class Field:
    """The solution at some points. Each array has their shape, and then its components."""

    points: Floats
    """x and y."""
    displacement: Floats
    """Along x and y."""
    stress: Floats
    """The xx, yy and xy components."""
    stress_zz: Floats
    """The stress across the thickness; zero in plane stress."""
    von_mises: Floats


@dataclass(frozen=True, kw_only=True, eq=False)
class Samples(Field):
    """The solution all over the body, on triangles small enough to be drawn as linear."""

    triangles: Indices
    """Three indices of points for each, anticlockwise. None crosses a crack or an interface."""


class _Meshed(Protocol):
    def _sketch(self) -> _core.Sketch: ...


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Mesh:
    """Polygons, which show themselves in a notebook."""

    vertices: Floats
    """x and y of each. The two faces of a crack have their own."""
    cells: tuple[Indices, ...]
    """The vertices of each, anticlockwise. On a curved boundary the edges between them curve."""
    _owner: _Meshed

    def figure(self) -> Figure:
        """Its picture."""
        return Figure(self._owner._sketch().picture(True))

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        return self.figure()._repr_png_()

    def __repr__(self) -> str:
        return f"<polyfrac.Mesh of {len(self.cells)} cells and {len(self.vertices)} vertices>"


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Matrices:
    """The equations of a solve, for the whole thickness.

    Node i has the unknowns 2i (along x) and 2i + 1 (along y), in a cell as in the whole.
    """

    nodes: Floats
    """x and y of each."""
    displacements: Floats
    """Those of each node, along x and y."""
    stiffness: "csc_array"
    """The global matrix, before any support is applied to a node."""
    element_nodes: tuple[Indices, ...]
    """The nodes of each cell of the mesh, anticlockwise."""
    element_stiffness: tuple[Floats, ...]
    """The matrix of each cell. Together they add up to `stiffness`."""

    def __repr__(self) -> str:
        cells, dofs = len(self.element_nodes), self.nodes.size
        return f"<polyfrac.Matrices of {cells} cells and {dofs} unknowns>"


def as_points(given: ArrayLike) -> Floats:
    """A copy as an array whose last axis is x and y."""
    points = np.array(given, dtype=np.float64)
    if points.shape == (0,):
        return points.reshape(0, 2)
    if points.shape[-1:] != (2,):
        raise refusal(
            f"the points have the shape {points.shape}, but its last axis must be x and y",
            help="join arrays of x and y with numpy.stack([x, y], axis=-1)",
        )
    return points


def field_parts(points: Floats, numbers: Floats) -> dict[str, Any]:
    """The arguments of a `Field`."""
    values = numbers.reshape(*points.shape[:-1], 7)
    return {
        "points": points,
        "displacement": values[..., 0:2],
        "stress": values[..., 2:5],
        "stress_zz": values[..., 5],
        "von_mises": values[..., 6],
    }


def mesh_of(owner: _Meshed, sketch: _core.Sketch) -> Mesh:
    vertices, cells = sketch.arrays()
    return Mesh(vertices=vertices.reshape(-1, 2), cells=_split(*cells), _owner=owner)


def matrices_of(solution: _core.Solution) -> Matrices:
    # SciPy takes longer to import than most problems take to solve.
    from scipy.sparse import csc_array

    nodes, displacements, columns, (members, counts), entries = solution.matrices()
    squares = zip(_split(entries, (2 * counts) ** 2), 2 * counts, strict=True)
    return Matrices(
        nodes=nodes.reshape(-1, 2),
        displacements=displacements.reshape(-1, 2),
        stiffness=csc_array(columns, shape=(nodes.size, nodes.size)),
        element_nodes=_split(members, counts),
        element_stiffness=tuple(square.reshape(size, size) for square, size in squares),
    )


def _split(items: NDArray[Any], lengths: Indices) -> tuple[NDArray[Any], ...]:
    return tuple(np.split(items, np.cumsum(lengths)[:-1]))
