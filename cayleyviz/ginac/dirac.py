"""The Dirac algebra: the units of `minkmetric` under their usual names, and their trace."""

import operator
from collections.abc import Sequence
from functools import reduce
from typing import Any, overload

from cayleyviz.algebra import metric
from cayleyviz.algebra.coefficients import without_labels
from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.exterior import from_wedges, to_wedges
from cayleyviz.algebra.multivector import Multivector, apply, element, scalar_or_wrapped, wrap
from cayleyviz.algebra.structure import read_label
from cayleyviz.errors import InvalidValueError, wrong_type, wrong_value
from cayleyviz.ginac import functions, units
from cayleyviz.ginac.tensors import abstract, is_momentum
from cayleyviz.indices.family import Family, map_terms, members, noted
from cayleyviz.indices.index import Index, check_indices, read_any_dimension, varidx
from cayleyviz.scalars.protocol import Expr, Scalar, is_scalar

Labels = int | Sequence[int]


@overload
def dirac_gamma(mu: Index[str], rl: int = 0, *, backend: str = "symbolic") -> Family: ...
@overload
def dirac_gamma(mu: Index[int], rl: int = 0, *, backend: str = "symbolic") -> Multivector: ...
def dirac_gamma(mu: Index, rl: int = 0, *, backend: str = "symbolic") -> Any:
    """The Dirac matrices, in the dimension of a `varidx`: the units of `minkmetric`.

    >>> mu = varidx("mu", 4)
    >>> dirac_gamma(mu) * dirac_gamma(mu.toggle_variance())
    4
    """
    check_indices([mu], with_variance=True)
    if not isinstance(mu.dimension, int):
        return _slashed(mu, None, rl, backend)
    gamma: Family | Multivector = units.clifford_unit(mu, metric.minkmetric(), rl, backend=backend)
    return gamma


def _slashed(vector: Any, dim: Any, rl: int, backend: str) -> Any:
    if backend != "symbolic":
        raise wrong_value('backend="symbolic" for a momentum or a dimension with symbols', backend)
    return abstract([vector], None if dim is None else read_any_dimension(dim), read_label(rl))


def dirac_gamma5(rl: int = 0, *, backend: str = "symbolic") -> Multivector:
    """``-i γ~0 γ~1 γ~2 γ~3`` in four dimensions, as in GiNaC. Many textbooks have the other sign.

    >>> dirac_gamma5()
    -I*e0*e1*e2*e3
    """
    g0, g1, g2, g3 = (dirac_gamma(varidx(k, 4), rl, backend=backend) for k in range(4))
    return -1j * (g0 * g1 * g2 * g3)


def dirac_gammaL(rl: int = 0, *, backend: str = "symbolic") -> Multivector:
    """The projector ``(1 - γ5)/2``, in four dimensions."""
    return (1 - dirac_gamma5(rl, backend=backend)) / 2


def dirac_gammaR(rl: int = 0, *, backend: str = "symbolic") -> Multivector:
    """The projector ``(1 + γ5)/2``, in four dimensions."""
    return (1 + dirac_gamma5(rl, backend=backend)) / 2


def dirac_slash(
    p: Any, dim: int | Expr | None = None, rl: int = 0, *, backend: str = "symbolic"
) -> Multivector | Any:
    """``p~mu γ.mu``, for a momentum or for its upper components, in `dim` dimensions.

    >>> dirac_slash(sympy.Symbol("p"), 4) ** 2, dirac_slash([5, 0, 0, 3])
    (p.p, 5*e0 - 3*e3)

    A momentum is a symbol, or a sum of them with numbers as factors. Components are a list, a SymPy
    row or column or, on the numeric backend, an ``(..., dim)`` array.
    """
    if is_momentum(p):
        return _slashed(p, dim, rl, backend)
    components = units.read_coordinates(p)
    if dim is not None and len(components) != metric.read_dimension(dim):
        raise InvalidValueError(f"expected {dim} components, got {len(components)}")
    mu = varidx("mu", len(components), covariant=True)
    return units.lst_to_clifford(components, dirac_gamma(mu, rl, backend=backend))


@overload
def dirac_trace(x: Family, rl: Labels = 0, trONE: Scalar = 4) -> Family: ...
@overload
def dirac_trace(x: Multivector | Scalar, rl: Labels = 0, trONE: Scalar = 4) -> Scalar: ...
def dirac_trace(x: Any, rl: Labels = 0, trONE: Scalar = 4) -> Any:
    """Return `trONE` times the part of grade 0 in the label `rl`, or in each of a list of labels.

    >>> dirac_trace(dirac_slash([5, 0, 0, 3]) * dirac_slash([1, 0, 0, 1]))
    8

    Other labels stay, and the result is a scalar where no unit or index is left. A label that `x`
    lacks is passed over, unless `x` has none: the number 3 counts as 3 times `dirac_ONE`.
    """
    labels = set(map(read_label, rl if isinstance(rl, list | tuple | set | range) else [rl]))
    if not is_scalar(trONE):
        raise wrong_type("a scalar for trONE", trONE)
    if hasattr(x, "is_abstract"):
        return x.trace(labels, trONE)
    sample = members(x)[0] if isinstance(x, Family) else functions.as_multivector(x)
    if not is_scalar(x) and (factors := element(sample).algebra.factors):
        labels &= {factor.label for factor in factors}

    def grade_zero(x: Element) -> Element:  # in x's algebra, where blocks of rows are put together
        return from_wedges(Element(x.algebra, without_labels(to_wedges(x), labels).terms))

    def trace(member: Multivector) -> Multivector:
        part = element(apply(grade_zero, element(member)))
        return reduce(operator.mul, [trONE] * len(labels), wrap(without_labels(part, labels)))

    if isinstance(x, Family):
        return noted(map_terms(x, trace), "trace", x, labels, trONE)
    return scalar_or_wrapped(element(trace(sample)))
