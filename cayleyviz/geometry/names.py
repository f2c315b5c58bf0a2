"""The names of geometries, subgroups and views."""

from collections.abc import Sequence

from cayleyviz.backends.registry import BACKENDS
from cayleyviz.errors import wrong_value

SIGMA_OF_GEOMETRY = {"elliptic": -1, "parabolic": 0, "hyperbolic": 1}
GEOMETRY_OF_SIGMA = {sigma: name for name, sigma in SIGMA_OF_GEOMETRY.items()}
GEOMETRIES = tuple(SIGMA_OF_GEOMETRY)
SUBGROUPS = ("A", "N", "K")
VIEWS = ("direct", "cayley", "cayley-alt")


def read_name(name: object, choices: Sequence[str], what: str) -> str:
    """Match a name in any letter case, or list the valid ones."""
    if isinstance(name, str):
        typed = name.strip().lower().replace("_", "-")
        for choice in choices:
            if typed == choice.lower():
                return choice
    raise wrong_value(f"a {what} ({', '.join(choices)})", name)


def read_geometry(name: str) -> str:
    """Match a geometry by its name or its initial."""
    for geometry in GEOMETRIES:
        if name.strip().lower() == geometry[0]:
            return geometry
    return read_name(name, GEOMETRIES, "geometry")


def read_backend(name: object) -> str:
    """Match the name of a backend."""
    return read_name(name, BACKENDS, "backend")


def read_subgroup(name: object) -> str:
    """Match the name of a subgroup."""
    return read_name(name, SUBGROUPS, "subgroup")


def read_view(name: object) -> str:
    """Match the name of a view."""
    return read_name(name, VIEWS, "view")
