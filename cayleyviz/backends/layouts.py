"""Get ``clifford``'s layouts and multiplication tables without waiting for a compiler."""

import atexit
import importlib
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from functools import cache, lru_cache
from typing import Any

import numpy as np

from cayleyviz.backends.protocol import Blade, blade_of

#: Up to this dimension, Python fills a table in a few milliseconds. numba needs a second to start.
_MAX_INTERPRETED = 5

# The compiled functions behind `Layout.gmt`, by the module that looks each one up.
_COMPILED = [
    ("clifford._layout", "_numba_construct_gmt"),
    ("clifford._layout", "gmt_element"),
    ("clifford._layout", "canonical_reordering_sign"),
    ("clifford._layout", "canonical_reordering_sign_euclidean"),
    ("clifford._layout_helpers", "count_set_bits"),
    ("sparse.numba_backend._coo.core", "_validate_coo_coords"),
]
_lock = threading.Lock()


@cache
def clifford_module() -> Any:
    """Import ``clifford``, even where numba finds no folder that it may write its cache to."""
    try:
        return importlib.import_module("clifford")
    except RuntimeError:
        config: Any = importlib.import_module("numba.core.config")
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
    """List a layout's blades in storage order, whatever it calls its units."""
    ids = [tuple_[0] for tuple_ in layout.bladeTupList if len(tuple_) == 1]
    return [blade_of([ids.index(name) for name in names]) for names in layout.bladeTupList]


@lru_cache(maxsize=32)
def blade_table(signature: tuple[int, ...]) -> Callable[[Blade, Blade], tuple[Blade, int]]:
    """Read the product of two blades, and its sign, off a layout's multiplication table."""
    layout = make_layout(signature)
    table = multiplication_table(layout)
    left, result, right = np.array(blades_of_layout(layout))[table.coords]
    blades = np.zeros((layout.gaDims, layout.gaDims), np.int16)
    signs = np.zeros_like(blades)
    blades[left, right], signs[left, right] = result, table.data
    return lambda a, b: (blades.item(a, b), signs.item(a, b))


def multiplication_table(layout: Any) -> Any:
    """Return ``layout.gmt``."""
    with _lock, _interpreted() if layout.dims <= _MAX_INTERPRETED else nullcontext():
        return layout.gmt


@contextmanager
def _interpreted() -> Iterator[None]:
    """Let each compiled function's own Python source stand in for it, for one call.

    These names are private. If a release of ``clifford`` lacks one, nothing is swapped, and the
    table is the same but slower. Older releases of ``sparse`` have nothing to swap.
    """
    found: dict[tuple[str, str], Any] = {
        (module, name): getattr(sys.modules.get(module), name, None) for module, name in _COMPILED
    }
    swapped = {place: function for place, function in found.items() if hasattr(function, "py_func")}
    if any(module.startswith("clifford") for module, _ in found.keys() - swapped.keys()):
        swapped = {}
    try:
        for (module, name), function in swapped.items():
            # The source of this one calls a machine instruction.
            is_intrinsic = name == "count_set_bits"
            source = (lambda bits: int(bits).bit_count()) if is_intrinsic else function.py_func
            setattr(sys.modules[module], name, source)
        yield
    finally:
        for (module, name), function in swapped.items():
            setattr(sys.modules[module], name, function)
