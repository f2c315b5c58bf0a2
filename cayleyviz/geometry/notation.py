"""Write maps and cycles for people: as formulas in LaTeX, and a cycle in words."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from cayleyviz.algebra.matrices import Matrix
from cayleyviz.algebra.notation import Style, write_scalar, write_sum
from cayleyviz.errors import InvalidValueError
from cayleyviz.geometry.conversions import exported
from cayleyviz.geometry.cycles.equations import Equation, kind_of
from cayleyviz.geometry.maps.group import is_odd
from cayleyviz.geometry.numbers import Point, sigma_of
from cayleyviz.scalars.protocol import Real
from cayleyviz.scalars.wide import in_proportion

_UNITS = {-1: "i", 0: r"\varepsilon", 1: "j"}


def _short(value: Any) -> Any:
    return float(f"{value:.12g}") + 0 if isinstance(value, float) else value


def _sum(terms: Sequence[tuple[Any, str]], style: Style) -> str:
    return write_sum([(_short(x), name.split()) for x, name in terms if x != 0], style)


def write_equation(cycle: Equation, style: Style) -> str:
    """Write a cycle's equation."""
    k, l, n, m = in_proportion(exported(cycle)[:4])
    sigma = cycle.algebra.scalars.export(cycle.sigma)
    u2, v2 = ("u**2", "v**2") if style == "text" else ("u^{2}", "v^{2}")
    terms = [(k, u2), (-sigma * k, v2), (-2 * l, "u"), (-2 * n, "v"), (m, "")]
    return f"{_sum(terms, style)} = 0"


def write_cycle(cycle: Any, equation: Equation) -> str:
    """Say what a `Cycle` is: by its features where they are known, and else by its equation."""

    def text(*values: Real) -> str:
        return ", ".join(write_scalar(_short(x), "text") for x in values)

    kind = "curve"
    with suppress(InvalidValueError):
        if (kind := kind_of(equation, generic=True)) == "point":
            return f"point ({text(*cycle.centre)})"
        if kind == "circle":
            return f"circle about ({text(*cycle.centre)}) of radius {text(cycle.radius)}"
        if kind == "parabola":
            vertex, length = text(*cycle.vertex), text(cycle.focal_length)
            return f"parabola with vertex ({vertex}) and focal length {length}"
        if kind == "hyperbola":
            first, second = (text(*vertex) for vertex in cycle.vertices)
            return f"hyperbola with vertices ({first}) and ({second})"
    return f"{kind} {write_equation(equation, 'text')}"


def write_map(g: Matrix, numbers: Sequence[Point]) -> str:
    """Write a map in LaTeX, as a fraction of these four of the plane's own numbers."""
    variable, iota = r"\bar{z}" if is_odd(g) else "z", _UNITS.get(sigma_of(g.algebra), r"\iota")
    names = variable, f"{iota} {variable}", "", iota
    rows = (map(g.algebra.scalars.export, (*x, *y)) for x, y in (numbers[:2], numbers[2:]))
    top, bottom = (_sum(list(zip(row, names, strict=True)), "notebook") for row in rows)
    return r"z \mapsto " + (top if bottom == "1" else rf"\frac{{{top}}}{{{bottom}}}")
