"""The names of geometries, subgroups and views."""

from collections.abc import Sequence
from typing import Any

from cayleyviz.errors import InvalidValueError, describe

GEOMETRIES = ("elliptic", "parabolic", "hyperbolic")
SUBGROUPS = ("A", "N", "K")
VIEWS = ("direct", "cayley", "cayley-alt")


def read_name(name: Any, choices: Sequence[str], what: str) -> str:
    """Match a name in any letter case, or list the valid ones."""
    typed = name.strip().lower().replace("_", "-") if isinstance(name, str) else None
    for choice in choices:
        if typed == choice.lower():
            return choice
    raise InvalidValueError(f"expected a {what} ({', '.join(choices)}), got {describe(name)}")


def read_geometry(name: str) -> str:
    """Match a geometry by its name or its initial."""
    initials = {geometry[0]: geometry for geometry in GEOMETRIES}
    return initials.get(name.strip().lower()) or read_name(name, GEOMETRIES, "geometry")
