"""Write elements as text, as GiNaC's LaTeX, or as LaTeX that needs no macro."""

import re
from collections.abc import Iterable
from typing import Any, Literal, Protocol, TypeAlias, runtime_checkable

import numpy as np

from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.structure import labelled_units
from cayleyviz.backends.blades import units_of
from cayleyviz.errors import InvalidValueError
from cayleyviz.scalars.floats import to_float
from cayleyviz.scalars.protocol import Array, Scalar, is_expression

Style: TypeAlias = Literal["text", "ginac", "notebook"]

_FORMAT_SPEC = re.compile(
    r"""
    (.?[<>^])?      # the fill and the alignment
    ([-+ ]?z?\#?)   # flags
    ([1-9]\d*)?     # the width
    (.*)            # the precision and the type
    """,
    re.DOTALL | re.VERBOSE,
)
_BRIEF = 80  # characters


@runtime_checkable
class Typeset(Protocol):
    """What writes its own LaTeX, under the names that SymPy and Jupyter ask for."""

    def _latex(self, printer: object) -> str: ...
    def _repr_latex_(self) -> str | None: ...


def write_index(value: str | int, style: Style) -> str:
    """Write the name or number of an index."""
    if style == "text" or isinstance(value, int):
        return str(value)
    import sympy

    return str(sympy.latex(sympy.Symbol(value)))


def write_unit(label: int, value: str | int, raised: bool, style: Style) -> str:
    """Write one unit, with a free or a fixed index."""
    name = write_index(value, style)
    if style == "text":
        letter = f"e[{label}]" if label else "e"
        if isinstance(value, int):
            return letter + name
        return letter + ("~" if raised else ".") + name
    level = "^" if raised else "_"
    if style == "ginac":
        return rf"\clifford[{label}]{{e}}{level}{{{{{name}}} }}"
    letter = rf"{{}}^{{({label})}}\!e" if label else "e"
    return f"{letter}{level}{{{name}}}"


def write_product(factors: Iterable[str], style: Style) -> str:
    """Write factors side by side."""
    separator = "*" if style == "text" else " "
    return separator.join(factors)


def write_scalar(value: Scalar, style: Style, spec: str = "") -> str:
    """Write a coefficient, with a format such as ``.3f`` for its numbers if one is given."""
    if isinstance(value, np.ndarray):
        return _write_array(value, style, spec)
    if spec and not (is_expression(value) and value.free_symbols):
        return _format_number(value, spec)
    # In LaTeX a float with an exponent is left to SymPy, which writes a power of ten.
    if isinstance(value, float) and (style == "text" or "e" not in repr(value)):
        return repr(float(value)).removesuffix(".0")
    if style == "text":
        return str(value)
    import sympy

    return str(sympy.latex(sympy.sympify(value, strict=True)))


def _write_array(array: Array, style: Style, spec: str) -> str:
    """Write an array on one line, and only the ends of a long one."""
    formatter: Any = None
    if spec:
        formatter = {"all": lambda entry: write_scalar(entry, style, spec)}
    lines = np.array2string(array, separator=", ", threshold=8, formatter=formatter)
    text = " ".join(lines.split())
    return text if style == "text" else rf"\mathtt{{{text}}}"


def _format_number(value: Scalar, spec: str) -> str:
    number = to_float(value)
    try:
        text = format(number, spec).strip()
    except ValueError:
        raise InvalidValueError(f"expected a format for floats, got {spec!r}") from None
    if isinstance(number, complex) and not text.startswith("("):
        return f"({text})"
    return text


def write_element(x: Element, style: Style, spec: str = "") -> str:
    """Write the terms in order of their length."""
    terms = x.pruned().terms
    raised = {factor.label: factor.raised for factor in x.algebra.factors}
    products = []
    for blade in sorted(terms, key=lambda blade: (blade.bit_count(), units_of(blade))):
        units = [write_unit(label, i, raised[label], style) for label, i in labelled_units(blade)]
        if style == "ginac" and not units:  # GiNaC writes `dirac_ONE` beside a scalar
            units = [rf"\clifford[{label}]{{\mathbf{{1}}}}" for label in raised]
        products.append((x.algebra.scalars.export(terms[blade]), units))
    return write_sum(products, style, spec)


def formatted(x: Element, spec: str) -> str:
    """Apply a format's width to the whole text, and the rest of it to each number."""
    alignment, flags, width, precision = _FORMAT_SPEC.findall(spec)[0]
    text = write_element(x, "text", flags + precision)
    return format(text, (alignment or ">") + width)


def brief(x: Element) -> str:
    """Write the start of an element, for the message of an error."""
    return write_element(x, "text")[:_BRIEF]


def write_sum(products: Iterable[tuple[Scalar, list[str]]], style: Style, spec: str = "") -> str:
    """Write a sum of coefficients, each followed by its factors."""
    text = ""
    for value, factors in products:
        term = _write_term(value, factors, style, spec)
        if not text:
            text = term
        elif term.startswith("-"):
            text += " - " + term.removeprefix("-").lstrip()
        else:
            text += " + " + term.lstrip("+")
    return text or write_scalar(0, style, spec)


def _write_term(value: Scalar, units: list[str], style: Style, spec: str) -> str:
    number = write_scalar(value, style, spec)
    if not units:
        return number
    if number == "1":
        return write_product(units, style)
    if number == "-1":
        return "-" + write_product(units, style)
    if _needs_brackets(value, style, spec):
        number = f"({number})" if style == "text" else rf"\left({number}\right)"
    return write_product([number, *units], style)


def _needs_brackets(value: Scalar, style: Style, spec: str) -> bool:
    """Tell whether a coefficient is written as a bare sum."""
    if is_expression(value):
        is_formatted = bool(spec) and value.is_number
        return bool(value.is_Add) and not is_formatted
    return isinstance(value, complex) and style != "text"  # as text it has Python's own
