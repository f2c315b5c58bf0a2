"""GiNaC's functions of one Clifford expression."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias, TypeVar, cast, overload

import numpy as np

from cayleyviz.algebra import operations
from cayleyviz.algebra.coefficients import stray_blades, without_labels
from cayleyviz.algebra.multivector import Multivector, decided, element, evaluate, scalar_part, wrap
from cayleyviz.algebra.notation import Typeset, write_element, write_scalar
from cayleyviz.algebra.structure import MAX_LABEL, read_label
from cayleyviz.errors import wrong_type, wrong_value
from cayleyviz.ginac.units import dirac_ONE
from cayleyviz.indices.family import (
    BaseWords,
    Family,
    map_members,
    map_terms,
    members,
    noted,
    write_family,
)
from cayleyviz.scalars.protocol import Scalar, is_expression, is_scalar, is_sympy_matrix

#: A multivector, a family, a scalar, or a list or matrix of them.
Entries = TypeVar("Entries")
OnEntry: TypeAlias = Callable[[Multivector], Any]
OnFamily: TypeAlias = Callable[[Family, OnEntry], Any]


def clifford_prime(x: Entries) -> Entries:
    """Change the sign of every unit. This is the grade involution.

    Parameters
    ----------
    x : Multivector, Family, scalar, or a list or matrix of them
        Lists and matrices are taken entry by entry, and scalars stay as they are.

    Returns
    -------
    The same type as `x`.

    Raises
    ------
    TypeError
        For anything else, abstract words of gammas included.

    Examples
    --------
    >>> import cayleyviz as cv
    >>> e0, e1 = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([1, 1]))
    >>> cv.clifford_prime(1 + e0 + e0 * e1)
    1 - e0 + e0*e1
    """
    return _entrywise(x, partial(evaluate, operations.PRIME))


def clifford_star(x: Entries) -> Entries:
    """Reverse every product of units, as ``~x`` does. Coefficients are not conjugated.

    Parameters
    ----------
    x : Multivector, Family, scalar, or a list or matrix of them
        Lists and matrices are taken entry by entry, and scalars stay as they are.

    Returns
    -------
    The same type as `x`.

    Raises
    ------
    TypeError
        For anything else, abstract words of gammas included.

    Examples
    --------
    >>> import cayleyviz as cv
    >>> e0, e1 = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([1, 1]))
    >>> cv.clifford_star(1 + e0 + e0 * e1)
    1 + e0 - e0*e1
    """
    return _entrywise(x, lambda entry: ~entry)


def clifford_bar(x: Entries) -> Entries:
    """Apply `clifford_prime` and `clifford_star` together. This is Clifford's conjugation.

    Parameters
    ----------
    x : Multivector, Family, scalar, or a list or matrix of them
        Lists and matrices are taken entry by entry, and scalars stay as they are.

    Returns
    -------
    The same type as `x`.

    Raises
    ------
    TypeError
        For anything else, abstract words of gammas included.

    Examples
    --------
    >>> import cayleyviz as cv
    >>> e0, e1 = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([1, 1]))
    >>> cv.clifford_bar(1 + e0 + e0 * e1)
    1 - e0 - e0*e1
    """
    return _entrywise(x, partial(evaluate, operations.BAR))


def canonicalize_clifford(x: Entries) -> Entries:
    """Put abstract words of gammas in order, and multiply out each product of two ε.

    Parameters
    ----------
    x : abstract words, SymPy expression, Multivector, Family, or a list or matrix of the last three
        Products of units are always in order, so they only lose the terms that are zero.

    Returns
    -------
    The same value, in a form in which terms that cancel have cancelled.

    Raises
    ------
    TypeError
        For anything else.

    Examples
    --------
    >>> import sympy, cayleyviz as cv
    >>> p, q = sympy.symbols("p q")
    >>> cv.canonicalize_clifford(cv.dirac_slash(q, 4) * cv.dirac_slash(p, 4))
    -slash(p)*slash(q) + 2*p.q
    """
    if isinstance(x, BaseWords) or _is_scalar_of_momenta(x):
        from cayleyviz.traces.words import lifted

        return cast(Entries, lifted(x).in_order().shown())
    result = _entrywise(x, lambda entry: wrap(element(entry).pruned()))
    return cast(Entries, noted(result, "in_order", x))


def _is_scalar_of_momenta(x: object) -> bool:
    """Tell whether this is a SymPy expression with a dot product or an ε in it."""
    if not is_expression(x):
        return False
    from cayleyviz.scalars.rings import ScalarOfMomenta

    return bool(x.has(ScalarOfMomenta))


def clifford_norm(x: Multivector | Scalar) -> Any:
    """Take the norm ``sqrt(x * clifford_bar(x))``.

    Parameters
    ----------
    x : Multivector or scalar
        An element for which that product is a scalar, such as a vector or a product of vectors.

    Returns
    -------
    scalar
        A SymPy expression, a number or an array, as the coefficients are. It is imaginary where
        the product is negative.

    Raises
    ------
    ValueError
        If the product is no scalar.
    TypeError
        If `x` is neither a multivector nor a scalar.

    Examples
    --------
    >>> import cayleyviz as cv
    >>> e0, e1 = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([-1, 1]))
    >>> cv.clifford_norm(5 * e0 + 3 * e1), cv.clifford_norm(e1)
    (4, I)
    """
    norm = evaluate(operations.NORM, decided(as_multivector(x)))
    return scalar_part(element(norm))


@overload
def clifford_inverse(x: Multivector) -> Multivector: ...
@overload
def clifford_inverse(x: Scalar) -> Any: ...
def clifford_inverse(x: Multivector | Scalar) -> Any:
    """Invert an element, as ``1 / x`` does.

    Parameters
    ----------
    x : Multivector or scalar
        Any invertible element, whether or not ``x * clifford_bar(x)`` is a scalar.

    Returns
    -------
    Multivector or scalar
        The inverse. With array coefficients it is NaN wherever there is none.

    Raises
    ------
    ZeroDivisionError
        If a single element has no inverse.
    TypeError
        If `x` is neither a multivector nor a scalar.

    Examples
    --------
    >>> import cayleyviz as cv
    >>> cv.clifford_inverse(2 + cv.clifford_unit(0, [[1]]))
    2/3 - 1/3*e0
    """
    inverse = 1 / as_multivector(x)
    return inverse if isinstance(x, Multivector) else remove_dirac_ONE(inverse)


def remove_dirac_ONE(x: object, rl: int = 0) -> Any:
    """Strip the representation labels from `rl` upward.

    Parameters
    ----------
    x : Multivector, Family, scalar, or a list or matrix of them
        Lists and matrices are taken entry by entry.
    rl : int, default 0
        The lowest label to strip.

    Returns
    -------
    Multivector, Family, scalar, or a list or matrix of them
        Where no label is left, a multivector becomes a scalar, and a family nested lists.

    Raises
    ------
    ValueError
        If `x` holds a unit of such a label. Rounding residue is judged as in `clifford_to_lst`.
    TypeError
        If `x` is of another type.

    Examples
    --------
    >>> import cayleyviz as cv
    >>> cv.remove_dirac_ONE(3 * cv.dirac_ONE(2))
    3
    """
    lowest = read_label(rl)

    def strip(entry: Multivector) -> Any:
        whole = element(entry).pruned()
        rest = without_labels(whole, range(lowest, MAX_LABEL + 1))
        if stray_blades(whole, rest.terms):
            raise wrong_value(f"no unit with a label of {lowest} or more", entry)
        return wrap(rest) if rest.algebra.factors else scalar_part(rest)

    return _entrywise(x, strip, on_family=_map_or_list)


def clifford_max_label(x: object, ignore_ONE: bool = False) -> int:
    """Find the largest representation label in use.

    Parameters
    ----------
    x : Multivector, Family, scalar, or a list or matrix of them
        An element keeps every label that went into it, until `remove_dirac_ONE`.
    ignore_ONE : bool, default False
        Whether to count only the labels of which `x` holds a unit.

    Returns
    -------
    int
        The label, or -1 if there is none.

    Raises
    ------
    TypeError
        If `x` is of another type.

    Examples
    --------
    >>> import cayleyviz as cv
    >>> one = cv.dirac_ONE(2)
    >>> cv.clifford_max_label(one), cv.clifford_max_label(one, ignore_ONE=True)
    (2, -1)
    """
    labels = []

    def collect_labels(entry: Multivector) -> Multivector:
        whole = element(entry).pruned()
        for factor in whole.algebra.factors:
            has_units = any(blade & factor.mask for blade in whole.terms)
            if has_units or not ignore_ONE:
                labels.append(factor.label)
        return entry

    _entrywise(x, collect_labels, on_family=map_members)
    return max(labels, default=-1)


def latex(x: Any) -> str:
    r"""Write a formula in LaTeX, with units as GiNaC writes them.

    Units need a macro, such as ``\newcommand{\clifford}[2][]{#2}``.

    Parameters
    ----------
    x : Multivector, Family, abstract words, Moebius, Cycle, scalar, or a list or matrix of them
        A list of lists is written as a matrix.

    Returns
    -------
    str
        The formula, with no dollar signs around it.

    Raises
    ------
    TypeError
        If `x` is of another type.

    Examples
    --------
    >>> import cayleyviz as cv
    >>> print(cv.latex(cv.clifford_unit(cv.varidx("nu", 2), cv.minkmetric(), 1)))
    \clifford[1]{e}^{{\nu} }
    """
    if isinstance(x, Multivector):
        return write_element(element(x), "ginac")
    if isinstance(x, Family):
        return write_family(x, "ginac")
    if isinstance(x, np.ndarray) or is_sympy_matrix(x):
        return latex(x.tolist())
    if isinstance(x, list | tuple):
        if x and all(isinstance(row, list | tuple) for row in x):
            rows = r" \\ ".join(" & ".join(map(latex, row)) for row in x)
            return rf"\begin{{pmatrix}} {rows} \end{{pmatrix}}"
        return rf"\left[{', '.join(map(latex, x))}\right]"
    if isinstance(x, Typeset) and not is_scalar(x):
        return str(x._latex(None))  # noqa: SLF001
    return write_scalar(element(as_multivector(x))[0], "ginac")


def as_multivector(x: Any) -> Multivector:
    """Take a scalar as a multiple of `dirac_ONE`, and leave a multivector as it is."""
    if isinstance(x, Multivector):
        return x
    if is_scalar(x):
        multiple = dirac_ONE() * x
        if isinstance(multiple, Multivector):  # an array of objects gives another array
            return multiple
    raise wrong_type("a multivector or a scalar", x)


def _map_or_list(family: Family, function: OnEntry) -> Any:
    """Map a family's members; into nested lists if that gives scalars, which carry no index."""
    if isinstance(function(members(family)[0]), Multivector):
        return map_members(family, function)
    return _entrywise(list(family), function, on_family=_map_or_list)


def _entrywise(x: Entries, function: OnEntry, on_family: OnFamily = map_terms) -> Entries:
    """Apply a function to every multivector in `x`, keeping its containers and its scalars."""

    def visit(part: Any) -> Any:
        if isinstance(part, Multivector):
            return function(part)
        if isinstance(part, Family):
            return on_family(part, function)
        if isinstance(part, list):
            return list(map(visit, part))
        if isinstance(part, tuple):
            return tuple(map(visit, part))
        if isinstance(part, np.ndarray) and part.dtype == object:
            return np.frompyfunc(visit, 1, 1)(part)
        if is_scalar(part) or is_sympy_matrix(part):
            return part
        raise wrong_type("a multivector, a scalar, or a list or matrix of them", part)

    return cast(Entries, visit(x))
