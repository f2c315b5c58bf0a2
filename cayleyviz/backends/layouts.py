"""Get ``clifford``'s layouts and multiplication tables without waiting for a compiler."""

import atexit
import importlib
import tempfile
import threading
from collections.abc import Callable
from functools import cache, lru_cache
from types import FunctionType
from typing import Any

import numpy as np

from cayleyviz.backends import Blade
from cayleyviz.scalars import Array

#: Up to this dimension, Python fills a table sooner than numba starts.
_MAX_INTERPRETED = 8

# The compiled functions behind `Layout.gmt`. The first one calls the others.
_COMPILED = [
    "_numba_construct_gmt",
    "gmt_element",
    "canonical_reordering_sign",
    "canonical_reordering_sign_euclidean",
]
_importing = threading.Lock()


@cache
def clifford_module() -> Any:
    """Import ``clifford``, even where numba finds no folder that it may write its cache to."""
    with _importing:
        try:
            return importlib.import_module("clifford")
        except RuntimeError:
            config: Any = importlib.import_module("numba.core.config")
        # The import cannot succeed without this setting, which numba takes in no other way.
        scratch = tempfile.TemporaryDirectory(prefix="cayleyviz-")
        atexit.register(scratch.cleanup)
        before, config.CACHE_DIR = config.CACHE_DIR, scratch.name
        try:
            return importlib.import_module("clifford")
        finally:
            config.CACHE_DIR = before


def make_layout(signature: tuple[int, ...]) -> Any:
    """Make a layout whose units are numbered from 0."""
    clifford = clifford_module()
    ids = clifford.BasisVectorIds.ordered_integers(len(signature), first_index=0)
    return clifford.Layout(signature, ids=ids)


def blades_of_layout(layout: Any) -> list[Blade]:
    """List a layout's blades in storage order. No public attribute ties them to its signature."""
    return list(map(int, layout._basis_blade_order.index_to_bitmap))  # noqa: SLF001


@lru_cache(maxsize=32)
def blade_table(signature: tuple[int, ...]) -> Callable[[Blade, Blade], tuple[Blade, int]]:
    """Read the product of two blades, and its sign, off a layout's multiplication table."""
    (left, result, right), data = _table_entries(signature)
    blades = np.zeros((2 ** len(signature),) * 2, np.int16)
    signs = np.zeros_like(blades)
    blades[left, right], signs[left, right] = result, data
    return lambda a, b: (blades.item(a, b), signs.item(a, b))


def _table_entries(signature: tuple[int, ...]) -> tuple[Array, Array]:
    """List the entries of ``Layout.gmt``: the three blades of each, and its sign."""
    construct = _interpreted_constructor()
    if construct and len(signature) <= _MAX_INTERPRETED:
        order = range(2 ** len(signature))
        blades, signs = construct(order, order, signature)
        return blades, signs
    layout = make_layout(signature)
    return np.array(blades_of_layout(layout))[layout.gmt.coords], layout.gmt.data


@cache
def _interpreted_constructor() -> Callable[..., tuple[Array, Array]] | None:
    """Copy the Python source of ``clifford``'s compiled functions into a namespace of our own.

    Their names are private. If a release lacks one, the table is the same but slower.
    """
    clifford_module()
    # The source of `count_set_bits` calls a machine instruction.
    namespace: dict[str, Any] = {"np": np, "count_set_bits": int.bit_count}
    try:
        module = importlib.import_module("clifford._layout")
        for name in _COMPILED:
            namespace[name] = FunctionType(getattr(module, name).py_func.__code__, namespace)
        construct: Callable[..., tuple[Array, Array]] = namespace[_COMPILED[0]]
        construct([0, 1], [0, 1], [1])
    except (ImportError, AttributeError, NameError, TypeError):
        return None
    return construct
