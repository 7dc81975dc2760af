"""Fields, meshes, matrices and pictures."""

import base64
import re
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import scipy.sparse
import scipy.sparse.linalg
from parts import EDGE_CRACK, bar
from pytest import approx

import polyfrac

RING = {
    "plane": "strain",
    "material": {"E": 1, "nu": 0.3},
    "body": {"circle": {"center": [0, 0], "radius": 2}},
    "hole": [{"circle": {"center": [0, 0], "radius": 1}, "name": "bore"}],
    "load": [{"on": "bore", "pressure": 3}],
    "analysis": {"cells": 40, "order": 8},
}
PENTAGON = np.array([[0, 0], [2, 0], [3, 1], [1, 2], [-1, 1]])


def area(polygon: np.ndarray) -> float:
    x, y = polygon.T
    return float(x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2


def test_fields_match_lame_in_the_shape_of_their_points() -> None:
    result = polyfrac.solve(RING)
    x, y = np.meshgrid(np.linspace(-2.1, 2.1, 8), np.linspace(-2.1, 2.1, 6))
    field = result.at(np.stack([x, y], axis=-1))
    r2 = np.where((np.hypot(x, y) > 1) & (np.hypot(x, y) < 2), x**2 + y**2, np.nan)
    cos2, sin2 = (x**2 - y**2) / r2, 2 * x * y / r2
    stress = np.stack([1 - 4 * cos2 / r2, 1 + 4 * cos2 / r2, -4 * sin2 / r2], axis=-1)
    np.testing.assert_allclose(field.stress, stress, atol=1e-3)
    np.testing.assert_allclose(field.stress_zz, 0.6 + 0 * r2, atol=1e-3)
    np.testing.assert_allclose(field.von_mises, np.sqrt(0.16 + 48 / r2**2), atol=1e-3)
    np.testing.assert_allclose(
        field.displacement, field.points * (1.3 * (0.4 + 4 / r2))[..., None], atol=1e-4
    )
    assert result.at([0, 1.25]).stress == approx([3.56, -1.56, 0], abs=1e-3)
    assert result.at([]).stress.shape == (0, 3)
    assert np.isnan(result.at([[np.nan, 1], [np.inf, 0], [1e300, 0]]).von_mises).all()
    with pytest.raises(polyfrac.InputError, match="last axis"):
        result.at([x, y])

    samples = result.sample()
    assert sum(map(area, samples.points[samples.triangles])) == approx(3 * np.pi, rel=1e-3)
    assert samples.stress[:, :2].sum(axis=1) == approx(2, abs=1e-2)


def test_cells_tile_the_body() -> None:
    result = polyfrac.solve(EDGE_CRACK)
    assert len(result.mesh().cells) == result.cells
    for mesh in [result.mesh(), polyfrac.mesh(EDGE_CRACK, {"a": 1})]:
        areas = [area(mesh.vertices[cell]) for cell in mesh.cells]
        assert min(areas) > 0 and sum(areas) == approx(7 * 16)


@pytest.mark.parametrize(("element", "order"), [("sbfem", 3), ("laplace", 1), ("smoothed", 1)])
def test_the_matrices_pass_a_patch_test_in_scipy(element: str, order: int) -> None:
    result = polyfrac.solve(bar(analysis={"element": element, "order": order, "cells": 12}))
    matrices = result.matrices()
    k, (x, y) = matrices.stiffness, matrices.nodes.T
    assert scipy.sparse.issparse(k) and k.shape == (result.dofs, result.dofs)
    total = np.zeros(k.shape)
    for nodes, own in zip(matrices.element_nodes, matrices.element_stiffness, strict=True):
        dofs = np.ravel([2 * nodes, 2 * nodes + 1], order="F")
        total[np.ix_(dofs, dofs)] += own
    assert total == approx(k.toarray(), abs=1e-10)

    # A stress of 1 along x, in a volume of 4.
    exact = np.ravel([x / 100, -0.25 * y / 100], order="F")
    is_held = np.repeat(np.isclose(x * (2 - x) * y * (1 - y), 0), 2)
    free, held = np.flatnonzero(~is_held), np.flatnonzero(is_held)
    inner = scipy.sparse.linalg.spsolve(k[free][:, free], -k[free][:, held] @ exact[held])
    assert free.size > 0 and inner == approx(exact[free], abs=1e-7)
    for u in [exact, matrices.displacements.ravel()]:
        assert u @ k @ u / 2 == approx(4 / 200, rel=1e-5)


def test_the_matrices_of_a_cracked_body_hold_its_energy() -> None:
    result = polyfrac.solve(EDGE_CRACK)
    matrices = result.matrices()
    u = matrices.displacements.ravel()
    assert u @ matrices.stiffness @ u / 2 == approx(result.strain_energy, rel=1e-9)


def test_one_polygon_has_the_stiffness_of_the_textbook() -> None:
    def stiffness(vertices: object, **keys: object) -> np.ndarray:
        return polyfrac.element_stiffness(vertices, {"E": 1, "nu": 0.25}, plane="stress", **keys)

    # The first row of the bilinear square, which the Laplace interpolant is.
    nu = 0.25
    row = [12 - 4 * nu, 3 + 3 * nu, -6 - 2 * nu, 9 * nu - 3, 2 * nu - 6, -3 - 3 * nu, 4 * nu]
    square = stiffness([[0, 0], [1, 0], [1, 1], [0, 1]], element="laplace", thickness=3)
    assert square[0] == approx(3 * np.array([*row, 3 - 9 * nu]) / (24 * (1 - nu**2)), abs=1e-9)

    nodes = np.stack([PENTAGON, (PENTAGON + np.roll(PENTAGON, -1, axis=0)) / 2], axis=1)
    u = (nodes * [1, -nu]).ravel()
    assert u @ stiffness(PENTAGON, order=2) @ u == approx(area(PENTAGON))
    with pytest.raises(polyfrac.InputError, match="anticlockwise"):
        stiffness(PENTAGON[::-1])


def test_results_draw_themselves(tmp_path: Path) -> None:
    def pictures(result: polyfrac.Result) -> list[str]:
        images = re.findall(r'<img alt="(.*?)".*?base64,(.*?)"', result._repr_html_())
        assert all(base64.b64decode(data).startswith(b"\x89PNG") for _, data in images)
        return [name for name, _ in images]

    result = polyfrac.solve({**polyfrac.Problem(EDGE_CRACK).to_dict(), "title": "a<b"})
    assert pictures(result) == ["von-mises", "tip-1"]
    assert "34.04" in result._repr_html_() and "a&lt;b" in result._repr_html_()
    grown = polyfrac.grow(polyfrac.example("fatigue-life"), {"a": 25})
    assert pictures(grown) == ["path", "k-length", "length-cycles"]
    for shown in [result.problem, result.mesh()]:
        assert shown._repr_png_()[0].startswith(b"\x89PNG")

    result.figures()["stress-xy"].save(tmp_path / "shear.svg")
    assert "τxy" in "".join(ElementTree.parse(tmp_path / "shear.svg").getroot().itertext())
    with pytest.raises(polyfrac.InputError, match=".svg or .png"):
        result.figures()["mesh"].save(tmp_path / "mesh.pdf")
    grown.save_report(tmp_path / "report.html")
    assert "Step 1" in (tmp_path / "report.html").read_text(encoding="utf-8")
