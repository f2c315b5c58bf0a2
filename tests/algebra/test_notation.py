"""Multivectors as text and as LaTeX."""

import cayleyviz as cv
from tests.support import EUCLID, refused, s, t, units


def test_a_width_pads_the_whole_element():
    e0, _ = units(EUCLID, "symbolic")
    assert f"{e0 / 3:>8}|{e0:.<4}|{1 + e0 / 4:+17.2f}" == "  1/3*e0|e0..|  +1.00 + 0.25*e0"


def test_text_and_latex():
    e0, e1 = units([1, 1], rl=1)
    x = -2 + (s + 1) * e0 - e0 * e1
    assert repr(x) == "-2 + (s + 1)*e[1]0 - e[1]0*e[1]1"
    assert repr(0 * x) == "0"
    assert repr(0.5 * units([1], "numeric")[0] - 1) == "-1 + 0.5*e0"
    assert cv.latex(e0 / 2) == r"\frac{1}{2} \clifford[1]{e}^{{0} }"
    assert cv.latex(cv.clifford_unit(cv.idx("i", 1), [[1]])) == r"\clifford[0]{e}_{{i} }"
    assert cv.latex(cv.dirac_ONE(2)) == r"\clifford[2]{\mathbf{1}}"
    assert cv.latex([[1, s], [0, t]]) == r"\begin{pmatrix} 1 & s \\ 0 & t \end{pmatrix}"


def test_notebook_latex_needs_no_macro():
    from matplotlib.mathtext import MathTextParser

    e = units([1, 1], rl=1)
    for value in (e, (s + 1) * e[0] * units([1])[0] - 2, 1e-20j * units([1], "numeric")[0]):
        assert MathTextParser("path").parse(value._repr_latex_()).width > 0


def test_map_and_format(backend):
    e0, e1 = units([1, 1], backend)
    x = 1 - e0 / 3 + 4 * e0 * e1
    assert x.map(lambda value: value * value).isclose(1 + e0 / 9 + 16 * e0 * e1)
    assert (f"{x:.2f}", f"{x}") == ("1.00 - 0.33*e0 + 4.00*e0*e1", repr(x))
    assert f"{0 * x:.1f}" == "0.0"
    with refused(ValueError, "format"):
        format(x, "q")
    with refused(TypeError, "expected a number"):
        x.map(str)
