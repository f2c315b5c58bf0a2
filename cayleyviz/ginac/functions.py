"""GiNaC's functions of one Clifford expression."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numpy as np

from cayleyviz.algebra.coefficients import stray_blades, without_labels
from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.multivector import Multivector, apply, decided, element, scalar_part, wrap
from cayleyviz.algebra.norms import norm
from cayleyviz.algebra.notation import write_element, write_scalar
from cayleyviz.algebra.structure import MAX_LABEL, read_label
from cayleyviz.errors import wrong_type, wrong_value
from cayleyviz.ginac.units import dirac_ONE
from cayleyviz.indices.family import Family, map_members, map_terms, members, noted, write_family
from cayleyviz.scalars.protocol import Scalar, is_expression, is_scalar, is_sympy_matrix

#: A multivector, a family, a scalar, or a list or matrix of them.
Entries = TypeVar("Entries")
Invertible = TypeVar("Invertible", bound=Multivector | Scalar)


def clifford_prime(x: Entries) -> Entries:
    """Change the sign of every unit. Lists and matrices are taken entry by entry.

    >>> e0, e1 = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([1, 1]))
    >>> cv.clifford_prime(1 + e0 + e0 * e1)
    1 - e0 + e0*e1
    """
    return _entrywise(x, lambda entry: wrap(element(entry).prime()))


def clifford_star(x: Entries) -> Entries:
    """Reverse every product of units, entry by entry. Coefficients are not conjugated.

    >>> e0, e1 = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([1, 1]))
    >>> cv.clifford_star(1 + e0 + e0 * e1)
    1 + e0 - e0*e1
    """
    return _entrywise(x, Multivector.__invert__)


def clifford_bar(x: Entries) -> Entries:
    """Apply `clifford_prime` and `clifford_star` together, entry by entry."""
    return _entrywise(x, lambda entry: apply(Element.bar, element(entry)))


def canonicalize_clifford(x: Entries) -> Entries:
    """Put abstract words in order, and multiply out each ε ε. Units are always in order."""
    is_of_momenta = is_expression(x) and _holds_momenta(x)
    if is_of_momenta or hasattr(x, "is_abstract"):
        from cayleyviz.traces.words import lifted

        return cast(Entries, lifted(x).in_order().shown())
    result = _entrywise(x, lambda entry: wrap(element(entry).pruned()))
    return cast(Entries, noted(result, "in_order", x))


def _holds_momenta(x: Any) -> bool:
    from cayleyviz.scalars.rings import ScalarOfMomenta

    return bool(x.has(ScalarOfMomenta))


def clifford_norm(x: Multivector | Scalar) -> Scalar:
    """Return the scalar ``sqrt(x * bar(x))``, which is imaginary where the square is negative.

    >>> e0, e1 = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([-1, 1]))
    >>> cv.clifford_norm(5 * e0 + 3 * e1), cv.clifford_norm(e1)
    (4, I)

    Raises ``ValueError`` if ``x * bar(x)`` is no scalar.
    """
    return scalar_part(element(apply(norm, element(decided(as_multivector(x))))))


def clifford_inverse(x: Invertible) -> Invertible:
    """Return the inverse of any invertible element, or raise ``ZeroDivisionError``.

    >>> cv.clifford_inverse(2 + cv.clifford_unit(0, [[1]]))
    2/3 - 1/3*e0

    With array coefficients the result is NaN wherever there is no inverse.
    """
    result = 1 / as_multivector(x)
    return cast(Invertible, result if isinstance(x, Multivector) else remove_dirac_ONE(result))


def remove_dirac_ONE(x: object, rl: int = 0) -> Multivector | Family | Scalar | list[Any]:
    """Strip the labels from `rl` upward, entry by entry; with none left, a scalar remains.

    >>> remove_dirac_ONE(3 * dirac_ONE(2))
    3

    Raises ``ValueError`` if a unit of such a label remains. Rounding residue is judged as in
    `clifford_to_lst`.
    """
    lowest = read_label(rl)

    def strip(entry: Multivector) -> Any:
        whole = element(entry).pruned()
        rest = without_labels(whole, range(lowest, MAX_LABEL + 1))
        if stray_blades(whole, rest.terms):
            raise wrong_value(f"no unit with a label of {lowest} or more", entry)
        return wrap(rest) if rest.algebra.factors else scalar_part(rest)

    return _entrywise(x, strip, _map_or_list)


def clifford_max_label(x: Any, ignore_ONE: bool = False) -> int:
    """Return the largest representation label in `x`, or -1 if there is none.

    >>> clifford_max_label(dirac_ONE(2)), clifford_max_label(dirac_ONE(2), ignore_ONE=True)
    (2, -1)
    """
    labels = [-1]

    def note(entry: Multivector) -> Multivector:
        whole = element(entry).pruned()
        for factor in whole.algebra.factors:
            if not ignore_ONE or any(blade & factor.mask for blade in whole.terms):
                labels.append(factor.label)
        return entry

    _entrywise(x, note, map_members)
    return max(labels)


def latex(x: Any) -> str:
    r"""Write any of this library's formulas in LaTeX, or a list or a matrix of them.

    >>> print(cv.latex(cv.clifford_unit(cv.varidx("nu", 2), cv.minkmetric(), 1)))
    \clifford[1]{e}^{{\nu} }

    Units need a macro, such as ``\newcommand{\clifford}[2][]{#2}``.
    """
    if isinstance(x, Multivector):
        return write_element(element(x), "ginac")
    if isinstance(x, Family):
        return write_family(x, "ginac")
    if hasattr(x, "_repr_latex_") and hasattr(x, "_latex") and not is_scalar(x):
        return str(x._latex(None))  # noqa: SLF001
    if isinstance(x, np.ndarray) or is_sympy_matrix(x):
        return latex(x.tolist())
    if not isinstance(x, list | tuple):
        return write_scalar(element(as_multivector(x))[0], "ginac")
    if x and all(isinstance(row, list | tuple) for row in x):
        rows = r" \\ ".join(" & ".join(map(latex, row)) for row in x)
        return rf"\begin{{pmatrix}} {rows} \end{{pmatrix}}"
    return rf"\left[{', '.join(map(latex, x))}\right]"


def as_multivector(x: Multivector | Scalar) -> Multivector:
    """Take a scalar as a multiple of `dirac_ONE`."""
    if isinstance(x, Multivector):
        return x
    multiple = dirac_ONE().__mul__(x) if is_scalar(x) else None
    if not isinstance(multiple, Multivector):
        raise wrong_type("a multivector or a scalar", x)
    return multiple


def _map_or_list(family: Family, function: Callable[[Multivector], Any]) -> Any:
    if isinstance(function(members(family)[0]), Multivector):
        return map_members(family, function)
    return _entrywise(list(family), function, _map_or_list)  # bare scalars carry no index


def _entrywise(x: Entries, function: Callable[..., Any], on_family: Any = map_terms) -> Entries:
    """Apply a function to every multivector in `x`, keeping its containers and its scalars."""

    def visit(x: Any) -> Any:
        if isinstance(x, Multivector):
            return function(x)
        if isinstance(x, Family):
            return on_family(x, function)
        if isinstance(x, list | tuple):
            return list(map(visit, x)) if isinstance(x, list) else tuple(map(visit, x))
        if isinstance(x, np.ndarray) and x.dtype == object:
            return np.frompyfunc(visit, 1, 1)(x)
        if is_scalar(x) or is_sympy_matrix(x):
            return x
        raise wrong_type("a multivector, a scalar, or a list or matrix of them", x)

    return cast(Entries, visit(x))
