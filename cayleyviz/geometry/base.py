"""What a map, a cycle or a path knows of its plane: σ, the backend and the algebra."""

from __future__ import annotations

from typing import Any, Self

from cayleyviz.algebra.multivector import Multivector, element
from cayleyviz.algebra.structure import Algebra
from cayleyviz.backends.protocol import Backend
from cayleyviz.backends.registry import get_backend
from cayleyviz.errors import wrong_type, wrong_value
from cayleyviz.geometry.names import GEOMETRY_OF_SIGMA, SIGMA_OF_GEOMETRY, read_geometry
from cayleyviz.ginac.units import clifford_unit
from cayleyviz.indices.index import idx
from cayleyviz.scalars.protocol import Real, is_expression, is_sequence
from cayleyviz.storage import VERSION, State, dump_scalar, load_scalar, read_version


class BasePlane:
    """The metric ``diag(-1, σ)`` on a backend. `Plane` adds the methods that make figures."""

    def __init__(self, geometry: str | Real, backend: str = "numeric") -> None:
        self._backend = get_backend(backend)
        self._sigma = _read_sigma(self._backend, geometry)
        self._key = (self._sigma, backend)
        e0, e1 = clifford_unit(idx("i", 2), [[-1, 0], [0, self._sigma]], backend=backend)
        self._units = (e0, e1)
        self._algebra = element(e0).algebra

    @property
    def sigma(self) -> Any:
        """σ, the square of e1: the integer -1, 0 or 1, or a SymPy symbol.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> cv.Plane("elliptic").sigma
        -1
        """
        return self._sigma

    @property
    def geometry(self) -> str | None:
        """``"elliptic"``, ``"parabolic"`` or ``"hyperbolic"``; None if σ is a symbol.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> cv.Plane(0).geometry
        'parabolic'
        """
        return GEOMETRY_OF_SIGMA.get(self._sigma)

    @property
    def backend(self) -> str:
        """The name of the backend, ``"numeric"`` or ``"symbolic"``."""
        return self._backend.name

    @property
    def units(self) -> tuple[Multivector, Multivector]:
        """The units e0 and e1, whose squares are -1 and σ.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> e0, e1 = cv.Plane("hyperbolic", backend="symbolic").units
        >>> e0 * e0, e1 * e1
        (-1, 1)
        """
        return self._units

    def _replace(self, **changes: Any) -> Self:
        """Return a plane like this one, with another `geometry` or another `backend`."""
        arguments = {"geometry": self.sigma, "backend": self.backend} | changes
        return type(self)(**arguments)

    def __eq__(self, other: object) -> bool:
        """Tell whether `other` is a plane with the same σ and the same backend.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> cv.Plane("elliptic") == cv.Plane(-1), cv.Plane(-1) == cv.Plane(-1, "symbolic")
        (True, False)
        """
        return isinstance(other, BasePlane) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)

    def __repr__(self) -> str:
        geometry = self._sigma if self.geometry is None else self.geometry
        return f"Plane({geometry!r}, backend={self.backend!r})"

    def __getstate__(self) -> State:
        return {"version": VERSION, "sigma": dump_scalar(self._sigma), "backend": self.backend}

    def __setstate__(self, state: State) -> None:
        read_version(state)
        BasePlane.__init__(self, load_scalar(state["sigma"]), state["backend"])


def _read_sigma(backend: Backend, geometry: str | Real) -> Any:
    """Read a geometry's name or its σ, as an integer or a symbol."""
    if isinstance(geometry, str):
        return SIGMA_OF_GEOMETRY[read_geometry(geometry)]
    sigma = backend.export(backend.coerce(geometry))
    if not is_sigma(sigma):
        raise wrong_value("σ = -1, 0 or 1", geometry)
    return sigma if _is_symbol(sigma) else int(sigma)


def is_sigma(value: object) -> bool:
    """Tell whether this is -1, 0, 1 or a symbol."""
    return not is_sequence(value) and (value in (-1, 0, 1) or _is_symbol(value))


def _is_symbol(value: object) -> bool:
    return is_expression(value) and bool(value.is_Symbol)


def check_plane(plane: object) -> None:
    """Refuse a constructor's argument that is no plane."""
    if not isinstance(plane, BasePlane):
        raise wrong_type("a Plane", plane)


def algebra_of_plane(plane: BasePlane) -> Algebra:
    """Give the algebra that the plane's units generate."""
    return plane._algebra  # noqa: SLF001
