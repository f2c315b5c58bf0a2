"""Maps and cycles as formulas."""

import sympy as sp
from matplotlib.mathtext import MathTextParser

import cayleyviz as cv
from tests.support import ELLIPTIC, refused


def test_formulas_in_latex():
    g, circle = ELLIPTIC.sl2([[2, 1j], [1, 1]]), ELLIPTIC.cycle_about(0, 1)
    assert (
        cv.latex(g) == sp.latex(g) == r"z \mapsto \frac{2 z + i}{z + 1}" == g._repr_latex_()[1:-1]
    )
    assert repr(g).endswith(".sl2([[2.0, 1j], [1.0, 1.0]])")
    assert cv.latex(circle) == sp.latex(circle) == "u^{2} + v^{2} - 1 = 0"
    with refused(ValueError, "orientation"):
        _ = ELLIPTIC.reflection(circle).coefficients


def test_formulas_for_a_notebook(backend):
    plane = cv.Plane("elliptic", backend)
    circle = plane.cycle_about((1, -2), 3)
    assert repr(circle) == "<Cycle: circle about (1, -2) of radius 3, in the elliptic plane>"
    assert "line -2*u + 4*v + 3 = 0" in repr(plane.cycle(0, 1, -2, 3))
    assert circle._repr_latex_() == "$u^{2} + v^{2} - 2 u + 4 v - 4 = 0$"
    assert plane.sl2([[2, -1], [1, 3]])._repr_latex_() == r"$z \mapsto \frac{2 z - 1}{z + 3}$"
    inversion = plane.reflection(plane.cycle_about(0, 2))
    assert inversion._repr_latex_() == r"$z \mapsto \frac{4}{\bar{z}}$"
    for g in (plane.cayley("cayley-alt"), plane.subgroup("A", 60)):
        assert MathTextParser("path").parse(g._repr_latex_()).width > 0
