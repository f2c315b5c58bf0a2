"""Open what earlier releases pickled: their formats, and the names that they use."""

import math
import sys
from types import ModuleType
from typing import Any

import numpy as np

from cayleyviz.checks import compare
from cayleyviz.geometry import moebius
from cayleyviz.geometry.conversions import exported
from cayleyviz.geometry.cycle import Cycle
from cayleyviz.geometry.cycles.equations import Equation, from_coefficients
from cayleyviz.geometry.maps import entries, group
from cayleyviz.geometry.moebius import Moebius, make_moebius
from cayleyviz.geometry.numbers import algebra_of_plane
from cayleyviz.geometry.plane import Plane
from cayleyviz.indices.family import Family
from cayleyviz.indices.index import Index
from cayleyviz.sampling.curves import Curve
from cayleyviz.scalars import tolerances
from cayleyviz.scalars.protocol import Bindings, Scalar
from cayleyviz.scalars.rounding import Rounded
from cayleyviz.scalars.wide import Wide, compact, narrow, where
from cayleyviz.storage import UPGRADES, State


def _family(state: State) -> State:
    """Format 1 held only the members. They stand as stored, as if the metric were a matrix."""
    members = [state["members"][at] for at in sorted(state["members"])]
    codes = np.arange(len(members)).reshape([index[1] for index in state["indices"]])
    return state | {"terms": [(state["indices"], members, codes)]}


def _cycle(state: State) -> State:
    """Release 0.1 stored no Δ, and floats with error bounds, which may have run away."""
    algebra, values = algebra_of_plane(state["_plane"]), state["_tracked"]
    if algebra.scalars.exact:
        values = exported(from_coefficients(algebra, tuple(map(algebra.scalars.coerce, values))))
    else:
        most = tolerances.EQUALITY_ERROR * max(abs(x.value) for x in values)
        values = [Rounded(Wide(x.value), Wide(min(x.error, most))) for x in values]
        values = [compact(x.settled()) for x in Equation.of(algebra, values).values]
    return {"plane": state["_plane"], "values": values}


def _map(plane: Plane, rows: Any, arrays: Bindings, parameter: Scalar | None) -> Moebius:
    """Release 0.1 stored no determinant. If the entries have lost it, what needs it will say so."""
    g = entries.matrix_of(plane, [*rows[0], *rows[1]])
    is_real = group.has_real_entries(g) and not group.is_odd(g)
    g = entries.with_unrounded_determinant(g, group.real_entries(g) if is_real else [None])
    if parameter is not None:
        g = g.carrying(g.algebra.one)
    elif not g.algebra.scalars.exact:
        g = g.carrying(narrow(where(g.det == 0, math.nan, g.det)))
    return make_moebius(plane, g, arrays, parameter)


class _Word(tuple[Any, ...]):
    """Release 0.1's key of a coefficient, in `Comparison.where`."""


UPGRADES.update({(Family, 1): _family, (Cycle, 0): _cycle})
vars(moebius)["_restore"], vars(compare)["_Word"] = _map, _Word
_MOVED: dict[str, type] = {"algebra.family": Family, "algebra.index": Index}
_MOVED |= {"backends.rounding": Rounded, "geometry.curves": Curve}
for _path, _class in _MOVED.items():
    _module = sys.modules[f"cayleyviz.{_path}"] = ModuleType(f"cayleyviz.{_path}")
    setattr(_module, _class.__name__, _class)
