"""Write elements as text, as GiNaC's LaTeX, or as LaTeX that needs no macro."""

import re
from collections.abc import Iterable
from typing import Any, Literal, TypeAlias

import numpy as np

from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.structure import labelled_units
from cayleyviz.backends.blades import units_of
from cayleyviz.errors import InvalidValueError
from cayleyviz.scalars.floats import to_float
from cayleyviz.scalars.protocol import Scalar, is_expression

Style: TypeAlias = Literal["text", "ginac", "notebook"]

# A format: its alignment, its flags, its width, and the rest.
_FORMAT = re.compile(r"(.?[<>^])?([-+ ]?z?#?)([1-9]\d*)?(.*)", re.DOTALL)


def write_index(value: str | int, style: Style) -> str:
    """Write the name or number of an index."""
    if style == "text" or isinstance(value, int):
        return str(value)
    import sympy

    return str(sympy.latex(sympy.Symbol(value)))


def write_unit(label: int, value: str | int, raised: bool, style: Style) -> str:
    """Write one unit, with a free or a fixed index."""
    name, level = write_index(value, style), "^" if raised else "_"
    if style == "ginac":
        return rf"\clifford[{label}]{{e}}{level}{{{{{name}}} }}"
    if style == "notebook":
        letter = rf"{{}}^{{({label})}}\!e" if label else "e"
        return f"{letter}{level}{{{name}}}"
    mark = "" if isinstance(value, int) else "~" if raised else "."
    return f"e[{label}]{mark}{name}" if label else f"e{mark}{name}"


def write_product(factors: Iterable[str], style: Style) -> str:
    """Write factors side by side."""
    return ("*" if style == "text" else " ").join(factors)


def write_scalar(value: Scalar, style: Style, spec: str = "") -> str:
    """Write a coefficient, with a format such as ``.3f`` for its numbers if one is given."""
    if isinstance(value, np.ndarray):
        formats: Any = {"all": lambda x: write_scalar(x, style, spec)} if spec else None
        text = np.array2string(value, separator=", ", threshold=8, formatter=formats)
        text = " ".join(text.split())
        return text if style == "text" else rf"\mathtt{{{text}}}"
    if spec and not (is_expression(value) and value.free_symbols):
        number = to_float(value)
        try:
            text = format(number, spec).strip()
        except ValueError:
            raise InvalidValueError(f"expected a format for floats, got {spec!r}") from None
        return f"({text})" if isinstance(number, complex) and text[0] != "(" else text
    if isinstance(value, float) and (style == "text" or "e" not in repr(value)):
        return repr(float(value)).removesuffix(".0")
    if style == "text":
        return str(value)
    import sympy

    return str(sympy.latex(sympy.sympify(value, strict=True)))


def write_element(x: Element, style: Style, spec: str = "") -> str:
    """Write the terms in order of their length."""
    terms = x.pruned().terms
    raised = {factor.label: factor.raised for factor in x.algebra.factors}
    products = []
    for blade in sorted(terms, key=lambda blade: (blade.bit_count(), units_of(blade))):
        units = [write_unit(label, i, raised[label], style) for label, i in labelled_units(blade)]
        if style == "ginac" and not units:
            units = [rf"\clifford[{label}]{{\mathbf{{1}}}}" for label in raised]
        products.append((x.algebra.scalars.export(terms[blade]), units))
    return write_sum(products, style, spec)


def formatted(x: Element, spec: str) -> str:
    """Apply a format's width to the whole text, and the rest of it to each number."""
    alignment, flags, width, rest = _FORMAT.findall(spec)[0]
    return format(write_element(x, "text", flags + rest), (alignment or ">") + width)


def brief(x: Element) -> str:
    """Write the start of an element, for the message of an error."""
    return write_element(x, "text")[:80]


def write_sum(products: Iterable[tuple[Scalar, list[str]]], style: Style, spec: str = "") -> str:
    """Write a sum of coefficients, each followed by its factors."""
    text = ""
    for value, factors in products:
        term = _write_term(value, factors, style, spec)
        if text:
            term = f" - {term[1:].lstrip()}" if term.startswith("-") else f" + {term.lstrip('+')}"
        text += term
    return text or write_scalar(0, style, spec)


def _write_term(value: Scalar, units: list[str], style: Style, spec: str) -> str:
    number = write_scalar(value, style, spec)
    if not units:
        return number
    if number in ("1", "-1"):
        return number[:-1] + write_product(units, style)
    is_sum = is_expression(value) and value.is_Add and not (spec and value.is_number)
    if is_sum or (isinstance(value, complex) and style != "text"):
        number = f"({number})" if style == "text" else rf"\left({number}\right)"
    return write_product([number, *units], style)
