"""Write maps and cycles for people: as formulas in LaTeX, and a cycle in words."""

from collections.abc import Sequence
from contextlib import suppress

from cayleyviz.algebra.element import Element
from cayleyviz.algebra.formula import Packed
from cayleyviz.algebra.matrices import Matrix
from cayleyviz.algebra.notation import Style, write_scalar, write_sum
from cayleyviz.backends.protocol import Scalar
from cayleyviz.errors import InvalidValueError
from cayleyviz.geometry.cycles.conics import Conic
from cayleyviz.geometry.maps import group
from cayleyviz.geometry.maps.complex_entries import numbers_of
from cayleyviz.geometry.numbers import E0, parts, sigma_of, unit
from cayleyviz.scalars.wide import fitted

_UNITS = {-1: "i", 0: r"\varepsilon", 1: "j"}


def _short(value: Scalar) -> Scalar:
    return float(f"{value:.12g}") + 0 if isinstance(value, float) else value


def _sum(terms: Sequence[tuple[Scalar, str]], style: Style) -> str:
    return write_sum([(_short(x), name.split()) for x, name in terms if not _is_nought(x)], style)


def _is_nought(value: Scalar) -> bool:
    return (value == 0) is True


def write_equation(cycle: Packed, style: Style) -> str:
    """Write a cycle's equation."""
    (k, l, n, m), sigma = fitted(cycle.values[:4]), sigma_of(cycle.algebra)
    u2, v2 = ("u**2", "v**2") if style == "text" else ("u^{2}", "v^{2}")
    terms = [(k, u2), (-sigma * k, v2), (-2 * l, "u"), (-2 * n, "v"), (m, "")]
    return f"{_sum(terms, style)} = 0"


def write_cycle(cycle: Packed) -> str:
    """Say what a cycle is: by its features where they are known, and else by its equation."""

    def text(*values: Scalar) -> str:
        return ", ".join(write_scalar(_short(x), "text") for x in values)

    kind = "curve"
    with suppress(InvalidValueError):
        conic = Conic(cycle)
        kind = conic.kind(generic=True)
        if kind == "point":
            return f"point ({text(*conic.centre())})"
        if kind == "circle":
            return f"circle about ({text(*conic.centre())}) of radius {text(conic.radius())}"
        if kind == "parabola":
            vertex, length = text(*conic.vertices()[0]), text(conic.focal_length())
            return f"parabola with vertex ({vertex}) and focal length {length}"
        if kind == "hyperbola":
            first, second = (text(*vertex) for vertex in conic.vertices())
            return f"hyperbola with vertices ({first}) and ({second})"
    return f"{kind} {write_equation(cycle, 'text')}"


def write_map(g: Matrix) -> str:
    """Write a map in LaTeX, as a fraction over the plane's own numbers."""
    variable, iota = "z", _UNITS.get(sigma_of(g.algebra), r"\iota")
    if group.is_odd(g):  # it is an even map of the conjugate; this matrix conjugates
        e0, nothing = unit(g.algebra, E0), Element(g.algebra, {})
        g, variable = g @ Matrix(-e0, nothing, nothing, -e0), r"\bar{z}"

    def linear(slope: Element, constant: Element) -> str:
        (a, b), (c, d) = (parts(z.tidied()) for z in (slope, constant))
        return _sum([(a, variable), (b, f"{iota} {variable}"), (c, ""), (d, iota)], "notebook")

    a, b, c, d = numbers_of(g)
    top, bottom = linear(a, b), linear(c, d)
    return r"z \mapsto " + (top if bottom == "1" else rf"\frac{{{top}}}{{{bottom}}}")
