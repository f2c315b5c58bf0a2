"""The names of geometries, subgroups and views."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from cayleyviz.backends.registry import BACKENDS
from cayleyviz.errors import wrong_value

SIGMA_OF_GEOMETRY = {"elliptic": -1, "parabolic": 0, "hyperbolic": 1}
GEOMETRY_OF_SIGMA = {sigma: name for name, sigma in SIGMA_OF_GEOMETRY.items()}
GEOMETRIES = tuple(SIGMA_OF_GEOMETRY)
SUBGROUPS = ("A", "N", "K")
VIEWS = ("direct", "cayley", "cayley-alt")


def read_name(name: Any, choices: Sequence[str], what: str) -> str:
    """Match a name in any letter case, or list the valid ones."""
    typed = name.strip().lower().replace("_", "-") if isinstance(name, str) else None
    for choice in choices:
        if typed == choice.lower():
            return choice
    raise wrong_value(f"a {what} ({', '.join(choices)})", name)


def read_geometry(name: str) -> str:
    """Match a geometry by its name or its initial."""
    initials = {geometry[0]: geometry for geometry in GEOMETRIES}
    return initials.get(name.strip().lower()) or read_name(name, GEOMETRIES, "geometry")


read_backend = partial(read_name, choices=BACKENDS, what="backend")
read_subgroup = partial(read_name, choices=SUBGROUPS, what="subgroup")
read_view = partial(read_name, choices=VIEWS, what="view")
