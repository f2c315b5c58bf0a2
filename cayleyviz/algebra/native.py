"""Hand elements to ``clifford`` and ``galgebra``, and take them back."""

from dataclasses import replace
from importlib import import_module
from typing import Any

from cayleyviz.algebra.element import Element
from cayleyviz.algebra.exterior import from_wedges, to_wedges
from cayleyviz.algebra.metric import read_metric
from cayleyviz.algebra.structure import Factor, algebra_of
from cayleyviz.backends import get_backend
from cayleyviz.backends.protocol import Backend
from cayleyviz.errors import InvalidTypeError, describe

_NATIVE_TYPES = {("clifford", "MultiVector"): "numeric", ("galgebra", "Mv"): "symbolic"}

# One native algebra for each factor: galgebra only combines elements of the very same Ga, and a
# Layout knows only a signature, so the way back to the user's metric and label is kept here.
_native_algebras: dict[tuple[Backend, Factor], Any] = {}
_origins: dict[int, Factor] = {}


def _natives(backend: Backend) -> Any:
    return import_module(f"cayleyviz.backends.{backend.name}_natives")


def to_native(x: Element, factor: Factor) -> Any:
    """Convert an element whose units all belong to one factor."""
    backend, metric = x.algebra.backend, x.algebra.symmetric[factor]
    key = (backend, replace(factor, raised=False))
    if key not in _native_algebras:
        _native_algebras[key] = _natives(backend).native_algebra(metric)
        _origins[id(_native_algebras[key])] = factor
    wedges = to_wedges(x).tidied().pruned().terms
    terms = {blade >> factor.shift: value for blade, value in wedges.items()}
    return _natives(backend).to_native(_native_algebras[key], metric, terms)


def read_native(native: Any, label: int | None) -> Element:
    """Convert a native multivector, under the label that it left with unless one is given."""
    names = ((cls.__module__.partition(".")[0], cls.__name__) for cls in type(native).__mro__)
    name = next((_NATIVE_TYPES[name] for name in names if name in _NATIVE_TYPES), None)
    if name is None:
        raise InvalidTypeError(
            f"expected a clifford.MultiVector or a galgebra.mv.Mv, got {describe(native)}"
        )
    backend = get_backend(name)
    native_algebra, metric = _natives(backend).algebra_of_native(native)
    factor = _origins.get(id(native_algebra)) or Factor(0, read_metric(metric, backend))
    if label is not None:
        factor = replace(factor, label=label)
    algebra = algebra_of(backend, (factor,))
    wedges = _natives(backend).from_native(native, algebra.symmetric[factor])
    terms = {blade << factor.shift: value for blade, value in wedges.items()}
    return from_wedges(Element(algebra, terms)).tidied()
