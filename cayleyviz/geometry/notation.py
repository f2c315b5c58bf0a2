"""Write maps and cycles for people: as formulas in LaTeX, and a cycle in words."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any

from cayleyviz.algebra.matrices import Matrix
from cayleyviz.algebra.notation import Style, write_scalar, write_sum
from cayleyviz.errors import InvalidValueError
from cayleyviz.geometry.cycles import features
from cayleyviz.geometry.cycles.equations import Equation, kind_of
from cayleyviz.geometry.maps.group import is_odd
from cayleyviz.geometry.numbers import Point, sigma_of
from cayleyviz.scalars.protocol import Real

#: The usual letter for ι, by its square.
_IOTAS = {-1: "i", 0: r"\varepsilon", 1: "j"}


def _shortened(value: Any) -> Any:
    """Show twelve digits of a float, and no sign on a zero."""
    return float(f"{value:.12g}") + 0 if isinstance(value, float) else value


def _write_values(*values: Real) -> str:
    return ", ".join(write_scalar(_shortened(x), "text") for x in values)


def _write_terms(terms: Iterable[tuple[Any, str]], style: Style) -> str:
    """Write a sum. Each term is a coefficient and its factors, with spaces between those."""
    return write_sum([(_shortened(x), factors.split()) for x, factors in terms if x != 0], style)


def write_equation(cycle: Equation, style: Style) -> str:
    """Write a cycle's equation."""
    k, l, n, m = features.coefficients(cycle)
    sigma = cycle.algebra.scalars.export(cycle.sigma)
    u_squared, v_squared = ("u**2", "v**2") if style == "text" else ("u^{2}", "v^{2}")
    terms = [(k, u_squared), (-sigma * k, v_squared), (-2 * l, "u"), (-2 * n, "v"), (m, "")]
    return f"{_write_terms(terms, style)} = 0"


def write_cycle(cycle: Equation) -> str:
    """Say what a cycle is: by its features where they are known, and else by its equation."""
    kind = "curve"
    with suppress(InvalidValueError):  # the kind may depend on symbols, or a feature fit no float
        kind = kind_of(cycle, generic=True)
        if kind == "point":
            return f"point ({_write_values(*features.centre(cycle))})"
        if kind == "circle":
            centre = _write_values(*features.centre(cycle))
            return f"circle about ({centre}) of radius {_write_values(features.radius(cycle))}"
        if kind == "parabola":
            vertex = _write_values(*features.vertex(cycle))
            length = _write_values(features.focal_length(cycle))
            return f"parabola with vertex ({vertex}) and focal length {length}"
        if kind == "hyperbola":
            first, second = (_write_values(*vertex) for vertex in features.vertices(cycle))
            return f"hyperbola with vertices ({first}) and ({second})"
    return f"{kind} {write_equation(cycle, 'text')}"


def write_map(g: Matrix, numbers: Sequence[Point]) -> str:
    """Write a map in LaTeX as (a z + b)/(c z + d), given the two parts of each of a, b, c and d."""
    z = r"\bar{z}" if is_odd(g) else "z"
    iota = _IOTAS.get(sigma_of(g.algebra), r"\iota")

    def write_linear(slope: Point, constant: Point) -> str:
        values = map(g.algebra.scalars.export, (*slope, *constant))
        return _write_terms(zip(values, (z, f"{iota} {z}", "", iota), strict=True), "notebook")

    a, b, c, d = numbers
    top, bottom = write_linear(a, b), write_linear(c, d)
    if bottom == "1":
        return rf"z \mapsto {top}"
    return rf"z \mapsto \frac{{{top}}}{{{bottom}}}"
