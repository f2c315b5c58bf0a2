"""Scalars with indices: components, momenta, and the δ, η and ε tensors."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Protocol, TypeAlias, runtime_checkable

from cayleyviz.algebra.metric import NO_LOWERING, MinkowskiMetric, minkmetric
from cayleyviz.errors import wrong_type, wrong_value
from cayleyviz.indices.family import invariant_tensor, noted, of_scalars
from cayleyviz.indices.index import Index, check_indices
from cayleyviz.scalars.protocol import (
    Array,
    Expr,
    Scalar,
    Shape,
    is_expression,
    is_scalar,
    is_sympy_matrix,
)
from cayleyviz.scalars.undecided import UNDECIDED

#: An index, or a momentum that is contracted with it.
Vector: TypeAlias = Index | Expr
#: A momentum, or its upper components.
Momentum: TypeAlias = Expr | Sequence[Scalar] | Array


@runtime_checkable
class _Listable(Protocol):
    """An array, a matrix or a column of NumPy, SymPy or pandas."""

    def tolist(self) -> Any: ...


def indexed(components: Any, *indices: Index) -> Any:
    """Put indices on an array of scalars, or one on a momentum.

    Parameters
    ----------
    components : nested lists, array, SymPy matrix, minkmetric() or momentum
        Components are taken as given, whatever the variance: contract with `lorentz_g` to lower
        an index. A momentum is a symbol, or a sum of symbols with numbers as factors.
    *indices : Index
        One for each axis, from `idx` or `varidx`. A name that occurs twice is summed over.

    Returns
    -------
    Family, scalar or abstract words
        A family while an index is free. With two, it also serves as a metric for `clifford_unit`.
        A momentum gives abstract words.

    Raises
    ------
    ValueError
        If the components do not have the dimensions of the indices.
    TypeError
        If a component is no scalar or an index no `Index`, or a momentum's is no `varidx`.

    Examples
    --------
    >>> import cayleyviz as cv
    >>> i, j = cv.idx("i", 2), cv.idx("j", 2)
    >>> list(cv.indexed([[1, 2], [3, 4]], i, j) * cv.indexed([1, 10], j))
    [21, 43]
    >>> cv.indexed([[1, 2], [3, 4]], i, i)
    5
    """
    check_indices(indices)
    if len(indices) == 1 and is_momentum(components):
        return abstract_word([components, *indices])
    if len(indices) == 2 and isinstance(components, MinkowskiMetric):
        return lorentz_g(*indices, pos_sig=components.pos_sig)
    if len(indices) == 1 and is_sympy_matrix(components) and 1 in components.shape:
        components = list(components)
    shape = tuple(index.dimension for index in indices)
    return of_scalars(_flattened(components, shape), indices, NO_LOWERING, UNDECIDED)


def _flattened(components: Any, shape: Shape) -> list[Any]:
    """List the scalars of nested lists or arrays of this shape, with the last index fastest."""
    entries = [components]
    for dimension in shape:
        rows = [row.tolist() if isinstance(row, _Listable) else row for row in entries]
        if not all(isinstance(row, list | tuple) and len(row) == dimension for row in rows):
            raise wrong_value(f"components of shape {shape}", components)
        entries = [entry for row in rows for entry in row]
    if not all(map(is_scalar, entries)):
        raise wrong_type(f"scalars of shape {shape}", components)
    return entries


def delta_tensor(i: Index, j: Index) -> Any:
    """Make Kronecker's δ: 1 where the indices agree and 0 elsewhere, whatever their variance.

    Parameters
    ----------
    i, j : Index
        Indices of one dimension. If that holds symbols, one must be upper and the other lower.

    Returns
    -------
    Family, scalar or abstract words
        A family while an index is free, and abstract words if its dimension holds symbols.

    Raises
    ------
    ValueError
        If the dimensions differ, or hold symbols and the variances are alike.
    TypeError
        If `i` or `j` is no `Index`.

    Examples
    --------
    >>> import cayleyviz as cv
    >>> i, j = cv.idx("i", 3), cv.idx("j", 3)
    >>> cv.delta_tensor(i, j)[0, 1], cv.delta_tensor(i, i)
    (0, 3)
    """
    check_indices([i, j])
    is_mixed = {i.covariant, j.covariant} == {True, False}  # and so the same as η
    return _tensor([i, j], NO_LOWERING, has_abstract_form=is_mixed)


def lorentz_g(mu: Index, nu: Index, pos_sig: bool = False) -> Any:
    """Make η, the tensor of `minkmetric`. With one upper and one lower index it is Kronecker's δ.

    Parameters
    ----------
    mu, nu : Index
        Indices from `varidx`, of one dimension.
    pos_sig : bool, default False
        Whether it is ``diag(-1, 1, 1, …)`` instead of ``diag(1, -1, -1, …)``.

    Returns
    -------
    Family, scalar or abstract words
        A family while an index is free, and abstract words if its dimension holds symbols.

    Raises
    ------
    ValueError
        If the dimensions differ, or hold symbols and `pos_sig` is true.
    TypeError
        If `mu` or `nu` is no `varidx`.

    Examples
    --------
    >>> import cayleyviz as cv
    >>> mu, nu = cv.varidx("mu", 4, covariant=True), cv.varidx("nu", 4, covariant=True)
    >>> list(cv.lorentz_g(mu, nu) * cv.indexed([5, 1, 2, 3], nu.toggle_variance()))
    [5, -1, -2, -3]
    """
    check_indices([mu, nu], with_variance=True)
    return _tensor([mu, nu], minkmetric(pos_sig).time, has_abstract_form=not pos_sig)


def lorentz_eps(mu: Vector, nu: Vector, rho: Vector, sigma: Vector, pos_sig: bool = False) -> Any:
    """Make ε, the antisymmetric tensor: 1 at ``~0 ~1 ~2 ~3``, and -1 at ``.0 .1 .2 .3``.

    Parameters
    ----------
    mu, nu, rho, sigma : Index or momentum
        Indices from `varidx`, of dimension 4. A momentum in place of one is contracted with it.
    pos_sig : bool, default False
        Whether indices are lowered by ``diag(-1, 1, 1, 1)`` instead of ``diag(1, -1, -1, -1)``.

    Returns
    -------
    Family, scalar or abstract words
        A family while an index is free, and abstract words if there is a momentum too.

    Raises
    ------
    ValueError
        If a dimension is not 4, or there is a momentum and `pos_sig` is true.
    TypeError
        If an argument is neither a `varidx` nor a momentum.

    Examples
    --------
    >>> import sympy, cayleyviz as cv
    >>> t, x, y, z = (cv.varidx(k, 4) for k in range(4))
    >>> cv.lorentz_eps(x, t, y, z)
    -1
    >>> cv.lorentz_eps(*sympy.symbols("b a p q"))
    -eps(a, b, p, q)
    """
    vectors = [mu, nu, rho, sigma]
    indices: list[Any] = [vector for vector in vectors if not is_momentum(vector)]
    check_indices(indices, with_variance=True)
    dimensions = [index.dimension for index in indices]
    if any(dimension != 4 for dimension in dimensions):
        raise wrong_value("the dimension 4, the only one with ε", dimensions)
    return _tensor(vectors, minkmetric(pos_sig).time, has_abstract_form=not pos_sig)


def dot(p: Momentum, q: Momentum) -> Expr:
    """Take the Minkowski product of two momenta, with ``η = diag(1, -1, -1, …)``.

    Parameters
    ----------
    p, q : SymPy expression or list
        A symbol, a sum of symbols with numbers as factors, or a list of upper components.

    Returns
    -------
    SymPy expression
        The product, multiplied out. That of two symbols serves as a key in ``subs``.

    Raises
    ------
    ValueError
        If a momentum is not linear in its symbols, or two lists are empty or differ in length.
    TypeError
        If `p` or `q` is of another type.

    Examples
    --------
    >>> import sympy, cayleyviz as cv
    >>> p, q = sympy.symbols("p q")
    >>> cv.dot(p + q, p)
    p.p + p.q
    >>> cv.dot(p, q).subs({p: (5, 0, 0, 3), q: (1, 0, 0, 1)})
    2
    """
    from cayleyviz.traces.momenta import MinkowskiDot, read_momentum_or_components

    return MinkowskiDot(read_momentum_or_components(p), read_momentum_or_components(q))


def is_momentum(x: object) -> bool:
    """Tell a momentum from components and indices. ``p - p`` is one too."""
    return is_expression(x) and bool(x.free_symbols or x == 0)


def abstract_word(vectors: Sequence[Any], dimension: Any = None, label: int | None = None) -> Any:
    """Slash indices and momenta on a fermion line; or with no label, put them on η or ε."""
    from cayleyviz.traces.words import word_of  # only now, since it loads SymPy

    return word_of(vectors, dimension, label).shown()


def _tensor(vectors: Sequence[Any], time: int, has_abstract_form: bool) -> Any:
    """Give components if there are any. Abstract tensors are only those of diag(1, -1, -1, …)."""
    if all(isinstance(x, Index) and isinstance(x.dimension, int) for x in vectors):
        family = invariant_tensor(vectors, time)
        return noted(family, "tensor", *vectors) if has_abstract_form else family
    if not has_abstract_form:
        wanted = "pos_sig=False, and on δ an upper and a lower index, with symbols"
        raise wrong_value(wanted, vectors)
    return abstract_word(vectors, 4)  # an index overrides it; four momenta make an ε
