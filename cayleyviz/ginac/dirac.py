"""The Dirac algebra: the units of `minkmetric` under their usual names, and their trace."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeAlias, overload

from cayleyviz.algebra.coefficients import without_labels
from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.exterior import from_wedges, to_wedges
from cayleyviz.algebra.metric import minkmetric, read_dimension
from cayleyviz.algebra.multivector import Multivector, apply, element, scalar_or_wrapped, wrap
from cayleyviz.algebra.structure import read_label
from cayleyviz.backends.registry import SYMBOLIC
from cayleyviz.errors import InvalidValueError, wrong_type, wrong_value
from cayleyviz.ginac.functions import as_multivector
from cayleyviz.ginac.tensors import abstract_word, is_momentum
from cayleyviz.ginac.units import Coordinates, clifford_unit, lst_to_clifford, read_coordinates
from cayleyviz.indices.family import BaseWords, Family, map_terms, members, noted
from cayleyviz.indices.index import Index, check_indices, read_any_dimension, varidx
from cayleyviz.scalars.protocol import Expr, Scalar, is_scalar

#: One representation label, or several.
Labels: TypeAlias = int | Sequence[int] | set[int]


@overload
def dirac_gamma(mu: Index[str], rl: int = 0, *, backend: str = ...) -> Family: ...
@overload
def dirac_gamma(mu: Index[int], rl: int = 0, *, backend: str = ...) -> Multivector: ...
def dirac_gamma(mu: Index, rl: int = 0, *, backend: str = SYMBOLIC) -> Any:
    """Make the Dirac matrices: the units of `minkmetric`, in the dimension of an index.

    Parameters
    ----------
    mu : Index
        An index from `varidx`, upper or lower. Its dimension may hold symbols.
    rl : int, default 0
        The label of the fermion line, from 0 to 255. Gammas of different labels commute.
    backend : {"symbolic", "numeric"}, default "symbolic"
        Whether coefficients are exact, or floats and arrays.

    Returns
    -------
    Family, Multivector or abstract words
        A family if `mu` has a name, and one gamma if it is a number. A dimension with symbols has
        no components, and gives abstract words.

    Raises
    ------
    TypeError
        If `mu` is no `varidx`.
    ValueError
        If `rl` is out of range, or the dimension holds symbols and the backend is numeric.

    Examples
    --------
    >>> import sympy, cayleyviz as cv
    >>> mu = cv.varidx("mu", 4)
    >>> cv.dirac_gamma(mu) * cv.dirac_gamma(mu.toggle_variance())
    4
    >>> nu = cv.varidx("nu", sympy.Symbol("D"))
    >>> cv.dirac_gamma(nu) * cv.dirac_gamma(nu.toggle_variance())
    D
    """
    check_indices([mu], with_variance=True)
    if isinstance(mu.dimension, int):
        return clifford_unit(mu, minkmetric(), rl, backend=backend)
    return _abstract_slash(mu, None, rl, backend)


def _abstract_slash(vector: Index | Expr, dim: Any, rl: int, backend: str) -> Any:
    """Slash a momentum; or an index, which gives a gamma."""
    if backend != SYMBOLIC:
        raise wrong_value('backend="symbolic" for a momentum or a dimension with symbols', backend)
    dimension = None if dim is None else read_any_dimension(dim)
    return abstract_word([vector], dimension, read_label(rl))


def dirac_gamma5(rl: int = 0, *, backend: str = SYMBOLIC) -> Multivector:
    """Make γ5, which is ``-i γ~0 γ~1 γ~2 γ~3`` as in GiNaC. Many textbooks have the other sign.

    Parameters
    ----------
    rl : int, default 0
        The label of the fermion line, from 0 to 255.
    backend : {"symbolic", "numeric"}, default "symbolic"
        Whether coefficients are exact, or floats and arrays.

    Returns
    -------
    Multivector
        An element in four dimensions. It also multiplies abstract words of that dimension.

    Raises
    ------
    ValueError
        If `rl` or `backend` is none of these.

    Examples
    --------
    >>> import cayleyviz as cv
    >>> cv.dirac_gamma5(), cv.dirac_gamma5() ** 2
    (-I*e0*e1*e2*e3, 1)
    """
    g0, g1, g2, g3 = (dirac_gamma(varidx(k, 4), rl, backend=backend) for k in range(4))
    return -1j * (g0 * g1 * g2 * g3)


def dirac_gammaL(rl: int = 0, *, backend: str = SYMBOLIC) -> Multivector:
    """Make the projector ``(1 - γ5)/2``. Books with the other sign of γ5 call it right-handed.

    Parameters
    ----------
    rl : int, default 0
        The label of the fermion line, from 0 to 255.
    backend : {"symbolic", "numeric"}, default "symbolic"
        Whether coefficients are exact, or floats and arrays.

    Returns
    -------
    Multivector
        An element in four dimensions.

    Raises
    ------
    ValueError
        If `rl` or `backend` is none of these.

    Examples
    --------
    >>> import cayleyviz as cv
    >>> cv.dirac_gammaL()
    1/2 + I/2*e0*e1*e2*e3
    """
    return (1 - dirac_gamma5(rl, backend=backend)) / 2


def dirac_gammaR(rl: int = 0, *, backend: str = SYMBOLIC) -> Multivector:
    """Make the projector ``(1 + γ5)/2``. Books with the other sign of γ5 call it left-handed.

    Parameters
    ----------
    rl : int, default 0
        The label of the fermion line, from 0 to 255.
    backend : {"symbolic", "numeric"}, default "symbolic"
        Whether coefficients are exact, or floats and arrays.

    Returns
    -------
    Multivector
        An element in four dimensions.

    Raises
    ------
    ValueError
        If `rl` or `backend` is none of these.

    Examples
    --------
    >>> import cayleyviz as cv
    >>> cv.dirac_gammaR() * cv.dirac_gammaL()
    0
    """
    return (1 + dirac_gamma5(rl, backend=backend)) / 2


def dirac_slash(
    p: Expr | Coordinates, dim: int | Expr | None = None, rl: int = 0, *, backend: str = SYMBOLIC
) -> Any:
    """Contract a momentum with the gammas: ``p~mu γ.mu``.

    Parameters
    ----------
    p : SymPy expression, list, SymPy row or column, or array
        A momentum, which is a symbol or a sum of symbols with numbers as factors. Or its upper
        components; an array has them on its last axis, and needs the numeric backend.
    dim : int or SymPy expression, optional
        The dimension. By default it is the number of components, and a momentum takes that of
        whatever it meets.
    rl : int, default 0
        The label of the fermion line, from 0 to 255.
    backend : {"symbolic", "numeric"}, default "symbolic"
        Whether coefficients are exact, or floats and arrays.

    Returns
    -------
    abstract words or Multivector
        Words for a momentum, and a vector for components.

    Raises
    ------
    ValueError
        If `p` is not linear in its symbols or has not `dim` components, or if it is a momentum and
        the backend is numeric.
    TypeError
        If `p` is neither a momentum nor components.

    Examples
    --------
    >>> import sympy, cayleyviz as cv
    >>> cv.dirac_slash(sympy.Symbol("p"), 4) ** 2
    p.p
    >>> cv.dirac_slash([5, 0, 0, 3])
    5*e0 - 3*e3
    """
    if is_momentum(p):
        return _abstract_slash(p, dim, rl, backend)
    components = read_coordinates(p)
    if dim is not None and len(components) != read_dimension(dim):
        raise InvalidValueError(f"expected {dim} components, got {len(components)}")
    mu = varidx("mu", len(components), covariant=True)
    return lst_to_clifford(components, dirac_gamma(mu, rl, backend=backend))


def dirac_trace(x: object, rl: Labels = 0, trONE: Scalar = 4) -> Any:
    """Take the trace over one fermion line or several: `trONE` times the part of grade 0.

    Parameters
    ----------
    x : abstract words, Family, Multivector or scalar
        A scalar counts as that multiple of `dirac_ONE`.
    rl : int or list of int, default 0
        The labels to trace. One that `x` lacks is passed over, unless `x` has none at all.
    trONE : scalar, default 4
        The trace of the identity.

    Returns
    -------
    scalar, Multivector, Family or abstract words
        Other labels and free indices stay. With none left, the result is a bare scalar.

    Raises
    ------
    TypeError
        If `x` is of another type, or `trONE` is no scalar.
    ValueError
        If a label is out of range, or the trace would have more than 500,000 terms.

    Examples
    --------
    >>> import sympy, cayleyviz as cv
    >>> p, q = sympy.symbols("p q")
    >>> cv.dirac_trace(cv.dirac_slash(p, 4) * cv.dirac_slash(q, 4))
    4*p.q
    >>> cv.dirac_trace(cv.dirac_slash([5, 0, 0, 3]) * cv.dirac_slash([1, 0, 0, 1]))
    8
    """
    listed = rl if isinstance(rl, list | tuple | set | range) else [rl]
    labels = set(map(read_label, listed))
    if not is_scalar(trONE):
        raise wrong_type("a scalar for trONE", trONE)

    if isinstance(x, BaseWords):
        return x.trace(labels, trONE)
    if isinstance(x, Family):
        labels = _labels_to_trace(members(x)[0], labels)
        traces = map_terms(x, lambda member: _trace(member, labels, trONE))
        return noted(traces, "trace", x, labels, trONE)
    if isinstance(x, Multivector):
        labels = _labels_to_trace(x, labels)
    return scalar_or_wrapped(element(_trace(as_multivector(x), labels, trONE)))


def _labels_to_trace(x: Multivector, labels: set[int]) -> set[int]:
    """Pass over the labels that an element lacks, unless it has none and so is a bare scalar."""
    own = {factor.label for factor in element(x).algebra.factors}
    return labels & own if own else labels


def _trace(x: Multivector, labels: set[int], trONE: Scalar) -> Multivector:
    def grade_zero(block: Element) -> Element:
        # It stays in the algebra of x, where the blocks of an array are put together.
        kept = without_labels(to_wedges(block), labels)
        return from_wedges(Element(block.algebra, kept.terms))

    part = element(apply(grade_zero, element(x)))
    trace = wrap(without_labels(part, labels))
    for _ in labels:
        trace = trace * trONE
    return trace
