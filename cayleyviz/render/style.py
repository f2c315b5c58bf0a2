"""The user's style: the keywords of a call, and matplotlib's settings behind them."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib import rcParams, rcParamsDefault
from matplotlib.colors import is_color_like, to_rgba_array
from matplotlib.lines import Line2D

from cayleyviz.errors import InvalidTypeError, wrong_value
from cayleyviz.scalars.protocol import Array

_SHORT_FORMS = {"c": "color", "lw": "linewidth", "ls": "linestyle"}
_COLOURS = ("color", "facecolor")
_FOR_EACH_CURVE = (*_COLOURS, "linewidth", "alpha")


@dataclass(frozen=True)
class Look:
    """Keywords that have been validated. None leaves the choice to us.

    A list has an entry for each curve, and starts again if it runs out.
    """

    color: list[Any] | Array | None = None
    facecolor: list[Any] | None = None
    linewidth: list[Any] | None = None
    alpha: list[Any] | None = None
    linestyle: Any = None
    label: str | None = None
    zorder: float | None = None

    @classmethod
    def read(cls, given: Mapping[str, Any], known: Collection[str]) -> Look:
        """Validate keywords before anything is drawn."""
        fields: dict[str, Any] = {}
        for keyword, value in given.items():
            if keyword not in known:
                raise InvalidTypeError(f"expected a style ({', '.join(known)}), got {keyword}=")
            name = _SHORT_FORMS.get(keyword, keyword)
            if name in fields:
                raise InvalidTypeError(f"expected {name}= or its short form, got both")
            if value is None:
                continue
            entries = list(value) if _is_list(name, value) else [value]
            _validate(name, entries)
            fields[name] = entries if name in _FOR_EACH_CURVE else value
        return cls(**fields)

    def layer(self, usual: float) -> float:
        """Give the zorder of something that has this one unless the user chose another."""
        return usual if self.zorder is None else self.zorder

    def rgba(self, colours: Any, count: int) -> Array:
        """Give each of so many things one of the colours in turn, at the user's opacity."""
        rows = np.resize(to_rgba_array(colours), (count, 4))
        if self.alpha is not None:
            is_none = rows[:, 3] == 0  # the colour "none" stays clear
            rows[:, 3] = np.where(is_none, 0, np.resize(self.alpha, count))
        return rows


def setting(name: Any, ours: Any) -> Any:
    """Prefer the user's own entry of ``rcParams`` to ours, and ours to matplotlib's default."""
    return ours if rcParams[name] == rcParamsDefault[name] else rcParams[name]


def _is_list(name: str, value: object) -> bool:
    """Tell a value for each curve from one for all, such as a colour's red, green and blue."""
    if name not in _FOR_EACH_CURVE or isinstance(value, str) or not np.iterable(value):
        return False
    return not (name in _COLOURS and is_color_like(value))


def _validate(name: str, entries: list[Any]) -> None:
    """Let matplotlib judge each entry, on a line that is never drawn."""
    wanted = f"a {name} that matplotlib knows"
    if not entries:
        raise wrong_value(wanted, entries)
    setter = getattr(Line2D([], []), "set_color" if name in _COLOURS else f"set_{name}")
    for entry in entries:
        try:
            setter(float(entry) if name == "zorder" else entry)  # it would take any zorder
        except (TypeError, ValueError):
            raise wrong_value(wanted, entry) from None
