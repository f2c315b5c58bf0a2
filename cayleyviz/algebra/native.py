"""Hand elements to ``clifford`` and ``galgebra``, and take them back."""

import threading
from importlib import import_module
from typing import Any

from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.exterior import from_wedges, to_wedges
from cayleyviz.algebra.metric import read_metric
from cayleyviz.algebra.structure import Factor, algebra_of
from cayleyviz.backends import Backend, Metric, get_backend
from cayleyviz.errors import wrong_type
from cayleyviz.storage import up_to_date

_NATIVE_TYPES = {("clifford", "MultiVector"): "numeric", ("galgebra", "Mv"): "symbolic"}

# One native algebra for each metric and label: galgebra only combines elements of the very same Ga.
_native_algebras: dict[tuple[Backend, int, Metric], Any] = {}
_building = threading.Lock()


def _natives(backend: Backend) -> Any:
    return import_module(f"cayleyviz.backends.{backend.name}_natives")


def to_native(x: Element, factor: Factor) -> Any:
    """Convert an element whose units all belong to one factor."""
    backend, metric = x.algebra.backend, x.algebra.symmetric[factor]
    natives, key = _natives(backend), (backend, factor.label, factor.metric)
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
    backend = get_backend(name)
    origin = {"version": 1, "label": 0, "raised": False} | _natives(backend).origin_of(native)
    up_to_date(Factor, origin)
    metric = read_metric(origin["metric"], backend)
    factor = Factor(origin["label"] if label is None else label, metric, origin["raised"])
    wedges = _natives(backend).from_native(native)
    terms = {blade << factor.shift: value for blade, value in wedges.items()}
    return from_wedges(Element(algebra_of(backend, (factor,)), terms)).tidied()
