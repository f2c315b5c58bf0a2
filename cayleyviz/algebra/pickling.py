"""The stored form of an element.

Version 1 is a dictionary of built-in types. ``factors`` lists (label, metric rows, raised), and
``terms`` lists (units, coefficient) with each unit a (label, index) pair.
"""

from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.metric import MAX_DIMENSION
from cayleyviz.algebra.structure import Factor, algebra_of, labelled_units
from cayleyviz.backends.blades import blade_of
from cayleyviz.backends.registry import get_backend
from cayleyviz.scalars.protocol import Field
from cayleyviz.scalars.undecided import UNDECIDED
from cayleyviz.storage import (
    VERSION,
    State,
    dump_scalar,
    load_coefficient,
    load_scalar,
    read_version,
)


def dump_element(x: Element) -> State:
    """Describe an element in plain data."""
    scalars = x.algebra.scalars
    factors = []
    for factor in x.algebra.factors:
        rows = [list(map(dump_scalar, row)) for row in factor.metric]
        factors.append((factor.label, rows, factor.raised))
    terms = [
        (labelled_units(blade), dump_scalar(scalars.export(value)))
        for blade, value in x.terms.items()
    ]
    return {"version": VERSION, "backend": scalars.name, "factors": factors, "terms": terms}


def load_element(state: State) -> Element:
    """Build the element that `dump_element` described."""
    read_version(state)
    name = state["backend"]
    scalars: Field = UNDECIDED if name == UNDECIDED.name else get_backend(name)

    factors = []
    for label, rows, raised in state["factors"]:
        metric = tuple(tuple(map(load_scalar, row)) for row in rows)
        factors.append(Factor(label, metric, raised))

    terms = {}
    for units, value in state["terms"]:
        blade = blade_of(label * MAX_DIMENSION + index for label, index in units)
        terms[blade] = load_coefficient(scalars, value)
    return Element(algebra_of(scalars, tuple(factors)), terms)
