"""The stored form of a multivector: built-in types only, so that it outlives any refactoring.

Version 1 is a dictionary. ``factors`` lists (label, metric rows, raised), and ``terms`` lists
(units, coefficient) with each unit a (label, index) pair. `dump_scalar` gives the form of a scalar.
"""

from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.metric import MAX_DIMENSION
from cayleyviz.algebra.structure import Factor, algebra_of, labelled_units
from cayleyviz.backends import get_backend
from cayleyviz.backends.protocol import blade_of
from cayleyviz.scalars.protocol import Field
from cayleyviz.scalars.undecided import UNDECIDED
from cayleyviz.storage import VERSION, State, dump_scalar, load_coefficient, load_scalar, up_to_date


def dump_element(x: Element) -> State:
    """Describe an element in plain data."""
    scalars = x.algebra.scalars
    factors = [
        (f.label, [[dump_scalar(entry) for entry in row] for row in f.metric], f.raised)
        for f in x.algebra.factors
    ]
    terms = [(labelled_units(b), dump_scalar(scalars.export(y))) for b, y in x.terms.items()]
    return {"version": VERSION, "backend": scalars.name, "factors": factors, "terms": terms}


def load_element(state: State) -> Element:
    """Undo `dump_element`."""
    up_to_date(Element, state)
    name = state["backend"]
    scalars: Field = UNDECIDED if name == UNDECIDED.name else get_backend(name)
    factors = tuple(
        Factor(label, tuple(tuple(map(load_scalar, row)) for row in rows), raised)
        for label, rows, raised in state["factors"]
    )
    blades = [blade_of([rl * MAX_DIMENSION + i for rl, i in units]) for units, _ in state["terms"]]
    values = (load_coefficient(scalars, value) for _, value in state["terms"])
    return Element.of(algebra_of(scalars, factors), blades, values)
