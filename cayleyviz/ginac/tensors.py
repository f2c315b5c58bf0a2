"""Scalars with indices: components, momenta, and the δ, η and ε tensors."""

from collections.abc import Sequence
from typing import Any, TypeAlias

from cayleyviz.algebra.metric import MinkowskiMetric, minkmetric
from cayleyviz.errors import wrong_type, wrong_value
from cayleyviz.indices.family import Family, invariant_tensor, noted, of_scalars
from cayleyviz.indices.index import Index, check_indices
from cayleyviz.scalars.protocol import Expr, Scalar, is_expression, is_scalar, is_sympy_matrix
from cayleyviz.scalars.undecided import UNDECIDED

#: An index, or a momentum that is contracted with it.
Slot: TypeAlias = Index | Expr


def indexed(components: Any, *indices: Index) -> Family | Scalar:
    """Put indices on scalars: nested lists, an array or a SymPy matrix; or one on a momentum.

    >>> i, j = cv.idx("i", 2), cv.idx("j", 2)
    >>> list(cv.indexed([[1, 2], [3, 4]], i, j) * cv.indexed([1, 10], j))
    [21, 43]

    Components are taken as given, whatever the variance: contract with `lorentz_g` to lower an
    index. With two indices the family also serves as a metric for `clifford_unit`.
    """
    check_indices(indices)
    if len(indices) == 1 and is_momentum(components):
        return abstract([components, *indices])
    if isinstance(components, MinkowskiMetric) and len(indices) == 2:
        return lorentz_g(*indices, pos_sig=components.pos_sig)
    if len(indices) == 1 and is_sympy_matrix(components) and 1 in components.shape:
        components = list(components)
    shape = tuple(index.dimension for index in indices)
    entries = [components]
    for dimension in shape:
        rows = [row.tolist() if hasattr(row, "tolist") else row for row in entries]
        if not all(isinstance(row, list | tuple) and len(row) == dimension for row in rows):
            raise wrong_value(f"components of shape {shape}", components)
        entries = [entry for row in rows for entry in row]
    if not all(map(is_scalar, entries)):
        raise wrong_type(f"scalars of shape {shape}", components)
    return of_scalars(entries, indices, 0, UNDECIDED)


def delta_tensor(i: Index, j: Index) -> Family | Scalar:
    """Kronecker's δ: 1 where the indices agree and 0 elsewhere, whatever their variance.

    >>> cv.delta_tensor(cv.idx("i", 3), cv.idx("i", 3))
    3
    """
    check_indices([i, j])
    return _tensor([i, j], 0, {i.covariant, j.covariant} == {True, False})


def lorentz_g(mu: Index, nu: Index, pos_sig: bool = False) -> Family | Scalar:
    """The tensor of `minkmetric`. With one upper and one lower index it is Kronecker's δ.

    >>> mu, nu = cv.varidx("mu", 4, covariant=True), cv.varidx("nu", 4, covariant=True)
    >>> list(cv.lorentz_g(mu, nu) * cv.indexed([5, 1, 2, 3], nu.toggle_variance()))
    [5, -1, -2, -3]
    """
    check_indices([mu, nu], with_variance=True)
    return _tensor([mu, nu], minkmetric(pos_sig).time, not pos_sig)


def lorentz_eps(mu: Slot, nu: Slot, rho: Slot, sigma: Slot, pos_sig: bool = False) -> Family | Expr:
    """The antisymmetric tensor in four dimensions: 1 at ``~0 ~1 ~2 ~3``, -1 at ``.0 .1 .2 .3``.

    >>> cv.lorentz_eps(*(cv.varidx(k, 4) for k in (1, 0, 2, 3)))
    -1

    A momentum in place of an index is contracted with it.
    """
    slots = [mu, nu, rho, sigma]
    check_indices(indices := [x for x in slots if not is_momentum(x)], with_variance=True)
    if any(index.dimension != 4 for index in indices):
        raise wrong_value("the dimension 4, the only one with ε", [x.dimension for x in indices])
    return _tensor(slots, minkmetric(pos_sig).time, not pos_sig)


def dot(p: Expr | Sequence[Scalar], q: Expr | Sequence[Scalar]) -> Expr:
    """The Minkowski product of two momenta, as a SymPy scalar. Use it as a key in ``subs``.

    >>> p, q = sympy.symbols("p q")
    >>> dot(p + q, p), dot(p, q).subs({p: (5, 0, 0, 3), q: (1, 0, 0, 1)})
    (p.p + p.q, 2)

    A momentum is a symbol, or a sum of them with numbers as factors.
    """
    from cayleyviz.traces.momenta import MinkowskiDot, read_momentum

    return MinkowskiDot(*(read_momentum(x, or_components=True) for x in (p, q)))


def is_momentum(x: object) -> bool:
    """Tell a momentum from components and indices. ``p - p`` is one too."""
    return is_expression(x) and bool(x.free_symbols or x == 0)


def abstract(vectors: Sequence[Any], dim: Any = None, label: int | None = None) -> Any:
    """See `word_of`. It needs SymPy, and so is loaded only here."""
    from cayleyviz.traces.words import word_of

    return word_of(vectors, dim, label).shown()


def _tensor(slots: Sequence[Any], time: int, is_usual: bool) -> Any:
    """Give components if there are any. Abstract tensors are those of diag(1, -1, -1, …)."""
    if all(isinstance(getattr(x, "dimension", None), int) for x in slots):
        family = invariant_tensor(slots, time)
        return noted(family, "tensor", *slots) if is_usual else family
    if not is_usual:
        raise wrong_value("pos_sig=False, and on δ an upper and a lower index, with symbols", slots)
    return abstract(slots, 4)
