"""The one multivector type that serves both backends."""

from __future__ import annotations

import operator
from collections.abc import Callable
from fractions import Fraction
from functools import reduce
from typing import Any

import numpy as np

from cayleyviz.algebra import exterior, storage
from cayleyviz.algebra.element import Element
from cayleyviz.algebra.index import Index, read_position, read_substitutions
from cayleyviz.algebra.inverse import inverse
from cayleyviz.algebra.metric import read_metric
from cayleyviz.algebra.native import to_native
from cayleyviz.algebra.notation import write_element
from cayleyviz.algebra.points import check_broadcast
from cayleyviz.algebra.structure import Algebra, Factor, join, labelled_units
from cayleyviz.backends import get_backend
from cayleyviz.backends.protocol import Metric, Scalar, Terms, is_diagonal
from cayleyviz.backends.scalars import (
    UNDECIDED,
    is_expression,
    is_integer,
    is_scalar,
    is_sympy_matrix,
    natural_backend,
    to_float,
)
from cayleyviz.errors import InvalidTypeError, InvalidValueError, NoInverseError, describe


class Multivector:
    """An immutable element of a Clifford algebra. Build one from `clifford_unit`.

    >>> import cayleyviz as cv
    >>> e0, e1 = cv.clifford_unit(cv.idx("i", 2), [[-1, 0], [0, 0]])
    >>> x = 2 + e0 * e1 / 3
    >>> x, x**-1
    (2 + 1/3*e0*e1, 1/2 - 1/12*e0*e1)

    ``+ - * / **``, the outer product ``^`` and ``==`` take numbers on either side. ``x / y`` is
    ``x * y**-1``. ``==`` is exact; `isclose` allows for rounding. Numeric coefficients may be
    arrays, which broadcast; an inverse is then NaN wherever it does not exist.
    """

    __slots__ = ("_algebra", "_terms")
    __array_ufunc__ = None  # makes `array * x` one multivector of arrays
    __hash__ = None  # type: ignore[assignment]

    def __init__(self, algebra: Algebra, terms: Terms) -> None:
        self._algebra = algebra
        self._terms = terms

    @property
    def backend(self) -> str | None:
        """``"numeric"`` or ``"symbolic"``; None for a multiple of `dirac_ONE`, which fits both."""
        return None if self._algebra.scalars is UNDECIDED else self._algebra.scalars.name

    @property
    def native(self) -> Any:
        """The same element as a ``clifford.MultiVector`` or a ``galgebra.mv.Mv``.

        ``clifford`` knows only signatures, so there the coefficients refer to an orthonormal
        basis of the metric. `from_native` undoes that.
        """
        return to_native(element(self), sole_factor(self))

    def coefficients(self) -> dict[tuple[Any, ...], Scalar]:
        """Map each ascending product of units to its coefficient, leaving out zeros.

        A unit is its index, or a (label, index) pair if units of several labels occur.

        >>> import cayleyviz as cv
        >>> e0, e1 = cv.clifford_unit(cv.idx("i", 2), [[1, 1], [0, 1]])
        >>> (e1 * e0).coefficients()
        {(): 1, (0, 1): -1}
        """
        terms = {labelled_units(b): x for b, x in element(self).tidied().pruned().terms.items()}
        mixed = len({label for word in terms for label, _ in word}) > 1
        return {
            word if mixed else tuple(index for _, index in word): _copied(terms[word])
            for word in sorted(terms, key=lambda word: (len(word), word))
        }

    def get_metric(self, i: Any = None, j: Any = None, symmetrised: bool = False) -> Any:
        """Return the metric as a SymPy matrix or an array, or its entry (i, j)."""
        factor = sole_factor(self)
        rows = self._algebra.symmetric[factor] if symmetrised else factor.metric
        if i is not None or j is not None:
            i, j = (
                read_position(k.value if isinstance(k, Index) else k, len(rows)) for k in (i, j)
            )
            return rows[i][j]
        if not self._algebra.scalars.exact:
            return np.array(rows)
        import sympy

        return sympy.Matrix(rows)

    def is_anticommuting(self) -> bool:
        """Tell whether distinct units anticommute: whether B + Bᵀ is diagonal."""
        return is_diagonal(self._algebra.symmetric[sole_factor(self)])

    def grade(self, k: int) -> Multivector:
        """Return the part made of outer products of k vectors."""
        return wrap(exterior.grade(element(self), _read_count(k, "a grade")))

    def conjugate(self) -> Multivector:
        """Reverse every product of units and conjugate the coefficients, as GiNaC does."""
        return wrap(element(self).map(lambda value: value.conjugate()).star())

    def subs(self, *substitutions: Any) -> Multivector:
        """Substitute into the coefficients and the metric: ``subs(s, 0)`` or ``subs({s: 0})``.

        Several substitutions are made at once, as in GiNaC.
        """
        pairs = [
            pair for pair in read_substitutions(substitutions) if not isinstance(pair[0], Index)
        ]
        if not pairs or not self._has_expressions():
            return self
        from cayleyviz.backends.expressions import substituted

        return self._converted(lambda value: substituted(value, pairs), self._algebra.scalars)

    def diff(self, symbol: Any, order: int = 1) -> Multivector:
        """Differentiate the coefficients. The units count as constants."""
        if self.backend == "numeric":
            raise InvalidTypeError('diff needs the symbolic backend; convert with .to("symbolic")')
        from cayleyviz.backends.expressions import derivative

        order = _read_count(order, "an order")
        return wrap(element(self).map(lambda value: derivative(value, symbol, order)))

    def simplify(self) -> Multivector:
        """Simplify the coefficients with SymPy. Numbers stay as they are."""
        if not self._has_expressions():
            return self
        from cayleyviz.backends.expressions import simplified

        return Multivector(self._algebra, element(self).pruned().map(simplified).terms)

    def to(self, backend: str) -> Multivector:
        """Convert to ``"numeric"`` or ``"symbolic"``."""
        target = get_backend(backend)
        return self if target is self._algebra.scalars else self._converted(target.coerce, target)

    def isclose(self, other: Any, rtol: float = 1e-9, atol: float = 0.0) -> bool:
        """Tell whether all coefficients agree within `atol` + `rtol` × the largest of them.

        The backends may differ. Elements that hold symbols are close only if they are equal.
        """
        if isinstance(other, Multivector) and {self.backend, other.backend} == {
            "numeric",
            "symbolic",
        }:
            return self.to("numeric").isclose(other.to("numeric"), rtol, atol)
        x, y = meet(self, other)
        check_broadcast(*x.shapes, *y.shapes)
        values = [*x.terms.values(), *y.terms.values()]
        if any(is_expression(value) and value.free_symbols for value in values):
            return bool(self == other)
        size = reduce(np.maximum, (abs(to_float(value)) for value in values), 0.0)
        gaps = (abs(to_float(gap)) for gap in (x - y).terms.values())
        return all(np.all((gap <= atol + rtol * size) & np.isfinite(gap)) for gap in gaps)

    def _has_expressions(self) -> bool:
        return self.backend == "symbolic" or any(map(is_expression, self._terms.values()))

    def _converted(self, convert: Callable[[Scalar], Scalar], scalars: Any) -> Multivector:
        def convert_metric(metric: Metric) -> Metric:
            return read_metric([[convert(entry) for entry in row] for row in metric], scalars)

        algebra = self._algebra.with_metrics(convert_metric, scalars)
        return wrap(Element(algebra, element(self).map(convert).terms))

    def _combine(
        self, operation: Callable[[Element, Element], Element], other: Any, reflected: bool = False
    ) -> Multivector:
        # Other libraries' objects get their turn; what is plainly a mistake gets our message.
        is_mistake = isinstance(other, str | list | tuple | None) or is_sympy_matrix(other)
        if not (isinstance(other, Multivector) or is_scalar(other) or is_mistake):
            return NotImplemented  # type: ignore[no-any-return]
        x, y = meet(self, other)
        try:
            return wrap(operation(y, x) if reflected else operation(x, y))
        except ValueError as error:
            raise _explained(error) from None

    def __add__(self, other: Any) -> Multivector:
        return self._combine(operator.add, other)

    __radd__ = __add__

    def __sub__(self, other: Any) -> Multivector:
        return self._combine(operator.sub, other)

    def __rsub__(self, other: Any) -> Multivector:
        return self._combine(operator.sub, other, reflected=True)

    def __mul__(self, other: Any) -> Multivector:
        algebra = self._algebra
        if type(other) is Multivector and other._algebra is algebra and not algebra.scalars.exact:
            try:  # the inner loop of numeric programs, with nothing to convert or tidy
                return Multivector(algebra, algebra.multiply(self._terms, other._terms))
            except ValueError as error:
                raise _explained(error) from None
        return self._combine(operator.mul, other)

    def __rmul__(self, other: Any) -> Multivector:
        return self._combine(operator.mul, other, reflected=True)

    def __truediv__(self, other: Any) -> Multivector:
        return self._combine(_quotient, other)

    def __rtruediv__(self, other: Any) -> Multivector:
        return self._combine(_quotient, other, reflected=True)

    def __xor__(self, other: Any) -> Multivector:
        return self._combine(exterior.outer_product, other)

    def __rxor__(self, other: Any) -> Multivector:
        return self._combine(exterior.outer_product, other, reflected=True)

    def __neg__(self) -> Multivector:
        return wrap(-element(self))

    def __pos__(self) -> Multivector:
        return self

    def __pow__(self, exponent: int) -> Multivector:
        if not is_integer(exponent):
            raise InvalidTypeError(f"expected an integer exponent, got {describe(exponent)}")
        base = 1 / self if exponent < 0 else self
        result = Multivector(self._algebra, {0: self._algebra.one})
        for bit in f"{abs(int(exponent)):b}":
            result = result * result * base if bit == "1" else result * result
        return result

    def __eq__(self, other: object) -> bool:
        if not (isinstance(other, Multivector) or is_scalar(other)):
            return NotImplemented
        try:
            return not self - other
        except InvalidValueError:  # another metric, another shape, or NaN
            return False

    def __bool__(self) -> bool:
        return bool(element(self).pruned().terms)

    def __repr__(self) -> str:
        return write_element(element(self), "text")

    def _repr_latex_(self) -> str:
        return f"${write_element(element(self), 'notebook')}$"

    def __getstate__(self) -> dict[str, Any]:
        return storage.dump_element(element(self))

    def __setstate__(self, state: dict[str, Any]) -> None:
        loaded = storage.load_element(state)
        self._algebra, self._terms = loaded.algebra, loaded.terms


def element(x: Multivector) -> Element:
    """Open a multivector for bare arithmetic."""
    return Element(x._algebra, x._terms)


def wrap(x: Element) -> Multivector:
    """Close the result of bare arithmetic, tracked or not."""
    terms = {b: v for b, v in x.tidied().terms.items() if isinstance(v, np.ndarray) or v != 0}
    return Multivector(x.algebra, terms)


def scalar_part(x: Element) -> Scalar:
    """Hand the coefficient of 1 to a user."""
    return _copied(x.algebra.scalars.tidy(x[0]))


def embed(x: Any, algebra: Algebra) -> Element:
    """Take a scalar or a multivector into an algebra that holds it."""
    if not isinstance(x, Multivector):
        return Element(algebra, {0: algebra.scalars.coerce(x)})
    inside = Element(algebra, x._terms)
    return inside if x._algebra.scalars is algebra.scalars else inside.map(algebra.scalars.coerce)


def meet(first: Multivector, *others: Any) -> list[Element]:
    """Take multivectors and scalars into the smallest algebra that holds them all."""
    algebra = first._algebra
    for other in others:
        if isinstance(other, Multivector) and other._algebra is not algebra:
            algebra = join(algebra, other._algebra)
    return [embed(x, algebra) for x in (first, *others)]


def decided(x: Multivector) -> Multivector:
    """Give a multiple of `dirac_ONE` the backend that suits its coefficient."""
    return x if x.backend else x.to(natural_backend(element(x)[0]).name)


def sole_factor(x: Multivector) -> Factor:
    """Return the one Clifford algebra that an element belongs to."""
    factors = list(x._algebra.symmetric)
    if len(factors) > 1:
        factors = [f for f in factors if any(blade & f.mask for blade in element(x).pruned().terms)]
    if len(factors) != 1:
        raise InvalidValueError(f"expected an element of exactly one metric, got {describe(x)}")
    return factors[0]


def _quotient(x: Element, y: Element) -> Element:
    y = y if y.shapes else y.pruned()
    if not y.terms:
        raise NoInverseError("expected an invertible divisor, got zero")
    with np.errstate(all="ignore"):
        if y.terms.keys() == {0}:
            divisor = y[0]
            if isinstance(divisor, np.ndarray):
                divisor = np.where(divisor == 0, np.nan, divisor)
            return x / (Fraction(divisor) if type(divisor) is int else divisor)
        reciprocal = inverse(y.tracked()).tidied()
    if any(isinstance(v, float | complex) and np.isnan(v) for v in reciprocal.terms.values()):
        raise NoInverseError(
            f"expected an element that is invertible beyond rounding, got {describe(wrap(y))}"
        )
    return x * reciprocal


def _explained(error: ValueError) -> ValueError:
    """NumPy's complaint about shapes is the only plain ValueError that arithmetic can raise."""
    if isinstance(error, InvalidValueError):
        return error
    return InvalidValueError(f"expected array coefficients that broadcast together: {error}")


def _copied(value: Scalar) -> Scalar:
    return value.copy() if isinstance(value, np.ndarray) else value


def _read_count(value: Any, what: str) -> int:
    if not is_integer(value):
        raise InvalidTypeError(f"expected {what} as an integer, got {describe(value)}")
    if value < 0:
        raise InvalidValueError(f"expected {what} of 0 or more, got {value}")
    return int(value)
