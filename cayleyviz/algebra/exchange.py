"""Hand elements to ``clifford``, ``galgebra`` and ``pickle``, and take them back.

Version 1 of a pickle is a dictionary of built-in types. ``factors`` lists (label, metric rows,
raised), and ``terms`` lists (units, coefficient) with each unit a (label, index) pair.
"""

import threading
from importlib import import_module
from typing import Any

from cayleyviz.algebra.elements import Element, layout_of
from cayleyviz.algebra.exterior import from_wedges, to_wedges
from cayleyviz.algebra.metric import MAX_DIMENSION, read_metric
from cayleyviz.algebra.structure import Factor, algebra_of, labelled_units
from cayleyviz.backends.blades import blade_of
from cayleyviz.backends.metrics import Metric
from cayleyviz.backends.protocol import Backend
from cayleyviz.backends.registry import get_backend
from cayleyviz.errors import wrong_type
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

_NATIVE_TYPES = {("clifford", "MultiVector"): "numeric", ("galgebra", "Mv"): "symbolic"}

# One native algebra for each metric and label: galgebra only combines elements of the very same Ga.
_native_algebras: dict[tuple[Backend, int, Metric], Any] = {}
_building = threading.Lock()


def to_native(x: Element, factor: Factor) -> Any:
    """Convert an element whose units all belong to one factor."""
    backend, metric = x.algebra.backend, x.algebra.symmetric[factor]
    natives, key = import_module(backend.__module__), (backend, factor.label, factor.metric)
    with _building:
        if key not in _native_algebras:
            # Plain data, because it is pickled with the native algebra.
            origin = {"version": 1, "label": key[1], "metric": key[2], "raised": factor.raised}
            _native_algebras[key] = natives.make_algebra(metric, origin)
    wedges = to_wedges(x).tidied().pruned().terms
    terms = {blade >> factor.shift: value for blade, value in wedges.items()}
    return natives.to_native(_native_algebras[key], terms)


def read_native(native: Any, label: int | None) -> Element:
    """Convert a native multivector, under the label that it left with unless one is given."""
    names = ((cls.__module__.partition(".")[0], cls.__name__) for cls in type(native).__mro__)
    name = next((_NATIVE_TYPES[name] for name in names if name in _NATIVE_TYPES), None)
    if name is None:
        raise wrong_type("a clifford.MultiVector or a galgebra.mv.Mv", native)
    backend, natives = get_backend(name), import_module(f"cayleyviz.backends.{name}")
    origin = {"version": 1, "label": 0, "raised": False} | natives.origin_of(native)
    read_version(origin)
    metric = read_metric(origin["metric"], backend)
    factor = Factor(origin["label"] if label is None else label, metric, origin["raised"])
    wedges = natives.from_native(native)
    terms = {blade << factor.shift: value for blade, value in wedges.items()}
    return from_wedges(Element(algebra_of(backend, (factor,)), terms)).tidied()


def dump_element(x: Element) -> State:
    """Describe an element in plain data."""
    scalars, own = x.algebra.scalars, x.algebra.factors
    factors = [(f.label, [[*map(dump_scalar, row)] for row in f.metric], f.raised) for f in own]
    terms = [(labelled_units(b), dump_scalar(scalars.export(y))) for b, y in x.terms.items()]
    return {"version": VERSION, "backend": scalars.name, "factors": factors, "terms": terms}


def load_element(state: State) -> Element:
    """Undo `dump_element`."""
    read_version(state)
    name = state["backend"]
    scalars: Field = UNDECIDED if name == UNDECIDED.name else get_backend(name)
    rows = ((rl, (tuple(map(load_scalar, x)) for x in b), up) for rl, b, up in state["factors"])
    factors = tuple(Factor(label, tuple(metric), raised) for label, metric, raised in rows)
    blades = [blade_of([rl * MAX_DIMENSION + i for rl, i in units]) for units, _ in state["terms"]]
    values = (load_coefficient(scalars, value) for _, value in state["terms"])
    return layout_of(algebra_of(scalars, factors), tuple(blades))(values)
