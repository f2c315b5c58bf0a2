"""Families of scalars: components with indices, and the δ, η and ε tensors."""

import math
from collections.abc import Sequence
from itertools import combinations
from typing import Any

import numpy as np

from cayleyviz.algebra.metric import MinkowskiMetric, minkmetric, minkowski_signs
from cayleyviz.errors import wrong_type, wrong_value
from cayleyviz.indices.family import Family, of_scalars
from cayleyviz.indices.index import Index, check_indices, read_index
from cayleyviz.scalars.protocol import Array, Scalar, is_scalar, is_sympy_matrix
from cayleyviz.scalars.undecided import UNDECIDED


def indexed(components: Any, *indices: Index) -> Family | Scalar:
    """Put indices on scalars: nested lists, an array or a SymPy matrix. It fits either backend.

    >>> import cayleyviz as cv
    >>> i, j = cv.idx("i", 2), cv.idx("j", 2)
    >>> list(cv.indexed([[1, 2], [3, 4]], i, j) * cv.indexed([1, 10], j))
    [21, 43]

    Components are taken as given, whatever the variance: contract with `lorentz_g` to lower an
    index. With two indices the family also serves as a metric for `clifford_unit`.
    """
    check_indices(indices)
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

    >>> import cayleyviz as cv
    >>> cv.delta_tensor(cv.idx("i", 3), cv.idx("i", 3))
    3
    """
    check_indices([i, j])
    return _tensor(np.eye(i.dimension, dtype=int), [i, j], 0)


def lorentz_g(mu: Index, nu: Index, pos_sig: bool = False) -> Family | Scalar:
    """The tensor of `minkmetric`. With one upper and one lower index it is Kronecker's δ.

    >>> import cayleyviz as cv
    >>> mu, nu = cv.varidx("mu", 4, covariant=True), cv.varidx("nu", 4, covariant=True)
    >>> list(cv.lorentz_g(mu, nu) * cv.indexed([5, 1, 2, 3], nu.toggle_variance()))
    [5, -1, -2, -3]
    """
    check_indices([mu, nu], with_variance=True)
    time = minkmetric(pos_sig).time
    return _tensor(np.diag(minkowski_signs(time, mu.dimension)), [mu, nu], time)


def lorentz_eps(
    mu: Index, nu: Index, rho: Index, sigma: Index, pos_sig: bool = False
) -> Family | Scalar:
    """The antisymmetric tensor in four dimensions: 1 at ``~0 ~1 ~2 ~3``, -1 at ``.0 .1 .2 .3``.

    >>> import cayleyviz as cv
    >>> cv.lorentz_eps(*(cv.varidx(k, 4) for k in (1, 0, 2, 3)))
    -1
    """
    indices = [mu, nu, rho, sigma]
    check_indices(indices, with_variance=True)
    positions = np.ndindex(4, 4, 4, 4)
    signs = [math.prod(np.sign(b - a) for a, b in combinations(x, 2)) for x in positions]
    return _tensor(np.reshape(signs, (4,) * 4), indices, minkmetric(pos_sig).time)


def _tensor(entries: Array, indices: Sequence[Index], time: int) -> Any:
    fitting = [read_index(index, len(entries)) for index in indices]
    return of_scalars(entries.flat, fitting, time, UNDECIDED)
