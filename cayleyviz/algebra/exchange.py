"""Hand elements to ``clifford`` and ``galgebra``, and take them back.

Both packages write a multivector in outer products of units, and we write it in geometric ones.
"""

import threading
from typing import Any

from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.exterior import from_wedges, to_wedges
from cayleyviz.algebra.metric import read_metric
from cayleyviz.algebra.structure import Algebra, Factor, algebra_of
from cayleyviz.backends.metrics import Metric
from cayleyviz.backends.registry import backend_of_native, get_backend, get_converter
from cayleyviz.storage import read_version

#: The origin of a native algebra that the user made, apart from its metric.
_USERS_OWN: dict[str, Any] = {"version": 1, "label": 0, "raised": False}

# One for each backend, label and metric: galgebra only combines elements of the very same Ga.
_native_algebras: dict[tuple[str, int, Metric], Any] = {}
_building = threading.Lock()


def to_native(x: Element, factor: Factor) -> Any:
    """Convert an element whose units all belong to one factor."""
    native_algebra = _native_algebra(x.algebra, factor)
    wedges = to_wedges(x).tidied().pruned().terms
    terms = {blade >> factor.shift: value for blade, value in wedges.items()}
    return get_converter(x.algebra.backend.name).to_native(native_algebra, terms)


def _native_algebra(algebra: Algebra, factor: Factor) -> Any:
    """Give the wrapped package's own algebra for one factor, building it on first use."""
    name = algebra.backend.name
    key = (name, factor.label, factor.metric)
    with _building:
        if key not in _native_algebras:
            # Plain data, because it is pickled with the native algebra.
            origin = {
                "version": 1,
                "label": factor.label,
                "metric": factor.metric,
                "raised": factor.raised,
            }
            metric = algebra.symmetric[factor]
            _native_algebras[key] = get_converter(name).make_algebra(metric, origin)
        return _native_algebras[key]


def read_native(native: Any, label: int | None) -> Element:
    """Convert a native multivector, under the label that it left with unless one is given."""
    name = backend_of_native(native)
    backend = get_backend(name)
    converter = get_converter(name)

    origin = _USERS_OWN | converter.origin_of(native)
    read_version(origin)
    if label is None:
        label = origin["label"]
    factor = Factor(label, read_metric(origin["metric"], backend), origin["raised"])

    wedges = converter.from_native(native)
    terms = {blade << factor.shift: value for blade, value in wedges.items()}
    return from_wedges(Element(algebra_of(backend, (factor,)), terms)).tidied()
