"""The stored form of maps and cycles, and how those of release 0.1 are read.

Version 1 is a dictionary with the plane. A map has ``entries``, each from blades as bit sets to
scalars; its ``determinant`` and ``parameter``; and the ``arrays`` that placeholders stand for. A
cycle has the ``values`` k, l, n, m and Δ. `dump_scalar` gives the form of a scalar.
"""

import math
from collections.abc import Sequence
from typing import Any

from cayleyviz.algebra.element import Element
from cayleyviz.algebra.formula import Packed, pack
from cayleyviz.algebra.matrices import Matrix
from cayleyviz.backends.protocol import Bindings, Scalar
from cayleyviz.geometry.cycles.equations import Equation
from cayleyviz.geometry.maps import group
from cayleyviz.geometry.maps.entries import matrix_of, with_exact_determinant
from cayleyviz.geometry.numbers import E0, ONE, algebra_of_plane
from cayleyviz.scalars.rounding import Result, Rounded
from cayleyviz.scalars.wide import Wide, compact, narrow, where
from cayleyviz.storage import VERSION, check_version, dump_scalar, load_scalar


def dump_map(plane: Any, g: Packed, bindings: Bindings, parameter: Scalar) -> dict[str, Any]:
    """Describe a map in plain data."""
    return {
        "version": VERSION,
        "plane": plane,
        "entries": [entry.map(dump_scalar).terms for entry in g.unpacked().entries],
        "determinant": dump_scalar(g.values[-1]),
        "arrays": [(dump_scalar(symbol), dump_scalar(array)) for symbol, array in bindings.items()],
        "parameter": dump_scalar(parameter),
    }


def load_map(state: dict[str, Any]) -> tuple[Any, Packed, Bindings, Scalar]:
    """Undo `dump_map`."""
    check_version(state)
    algebra = algebra_of_plane(state["plane"])
    a, b, c, d = (Element(algebra, terms).map(load_scalar) for terms in state["entries"])
    g = pack(Matrix(a, b, c, d, load_scalar(state["determinant"])))
    bindings = {load_scalar(symbol): load_scalar(array) for symbol, array in state["arrays"]}
    return state["plane"], g, bindings, load_scalar(state["parameter"])


def load_released_map(plane: Any, rows: Sequence[Sequence[Any]], parameter: Scalar) -> Packed:
    """Find the determinant, which release 0.1 did not store."""
    m = matrix_of(plane, [*rows[0], *rows[1]])
    is_real = group.has_real_entries(m) and not group.is_odd(m)
    g = with_exact_determinant(pack(m), [m.a[ONE], m.b[E0], -m.c[E0], m.d[ONE]] if is_real else [])
    *entries, det = g.values
    if parameter is not None:
        det = g.algebra.one
    elif not g.backend.exact:  # if it is lost, what needs it will say so
        det = narrow(where(det == 0, math.nan, det))
    return Packed(g.form, (*entries, det))


def dump_cycle(plane: Any, cycle: Packed) -> dict[str, Any]:
    """Describe a cycle in plain data."""
    return {"version": VERSION, "plane": plane, "values": list(map(dump_scalar, cycle.values))}


def load_cycle(state: dict[str, Any]) -> tuple[Any, Packed]:
    """Undo `dump_cycle`."""
    if "version" not in state:
        return state["_plane"], _released_cycle(state["_plane"], state["_tracked"])
    check_version(state)
    values = map(load_scalar, state["values"])
    return state["plane"], pack(Equation(algebra_of_plane(state["plane"]), *values))


def _released_cycle(plane: Any, values: Sequence[Any]) -> Packed:
    """Floats came with error bounds then, which may have run away."""
    algebra = algebra_of_plane(plane)
    if algebra.scalars.exact:
        return pack(Equation.of(algebra, *values)).map(algebra.backend.settle)
    most = Result.EQUALITY.slack * max(abs(x.value) for x in values)
    values = [Rounded(Wide(x.value), Wide(min(x.error, most))) for x in values]
    return pack(Equation.of(algebra, *values)).map(lambda x: compact(x.settled()))
