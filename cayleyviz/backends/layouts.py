"""Get ``clifford``'s layouts and multiplication tables without waiting for a compiler."""

import atexit
import importlib
import tempfile
import threading
from collections.abc import Callable
from functools import cache
from types import FunctionType
from typing import Any

import numpy as np

from cayleyviz.backends.blades import Blade

# The compiled functions that fill `Layout.gmt`. The first one calls the others.
_COMPILED = ["gmt_element", "canonical_reordering_sign", "canonical_reordering_sign_euclidean"]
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
        before = config.CACHE_DIR
        config.CACHE_DIR = scratch.name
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


def blade_table(signature: tuple[int, ...]) -> Callable[[Blade, Blade], tuple[Blade, int]]:
    """Give ``clifford``'s product of two blades, and its sign.

    Its Python source runs in a namespace of our own, which answers sooner than numba starts.
    """
    # The source of `count_set_bits` calls a machine instruction.
    names: dict[str, Any] = {"count_set_bits": int.bit_count}
    try:
        for name in _COMPILED:
            source = getattr(clifford_module()._layout, name).py_func  # noqa: SLF001
            names[name] = FunctionType(source.__code__, names)
        names["gmt_element"](1, 1, signature)
    except (AttributeError, NameError, TypeError):  # a release that lacks these private names
        return _public_blade_table(signature)
    return lambda left, right: names["gmt_element"](left, right, signature)


def _public_blade_table(signature: tuple[int, ...]) -> Callable[[Blade, Blade], tuple[Blade, int]]:
    """Read the same from ``Layout.gmt``, which compiles for seconds."""
    layout = make_layout(signature)
    lefts, products, rights = np.array(blades_of_layout(layout))[layout.gmt.coords].tolist()
    entries = zip(lefts, rights, products, layout.gmt.data, strict=True)
    table = {(left, right): (product, int(sign)) for left, right, product, sign in entries}
    # The table is sparse, and leaves out the products that vanish.
    return lambda left, right: table.get((left, right), (left ^ right, 0))
