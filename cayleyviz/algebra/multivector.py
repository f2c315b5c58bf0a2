"""The one multivector type that serves both backends."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterator
from functools import partial, reduce
from importlib import import_module
from typing import Any, NoReturn, SupportsComplex, SupportsFloat, TypeAlias, cast

import numpy as np
from numpy.typing import NDArray

from cayleyviz.algebra import coefficients, exchange, exterior, inverse, notation, operands
from cayleyviz.algebra.blockwise import ask_by_blocks, in_blocks
from cayleyviz.algebra.coefficients import are_close, converted, mapped
from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.exponential import function_of, to_rotor
from cayleyviz.algebra.norms import magnitude, normalized
from cayleyviz.algebra.numpy_protocols import UfuncOverride, array_function, boxed, on_coefficients
from cayleyviz.algebra.operands import read_integer, read_position
from cayleyviz.algebra.pickling import dump_element, load_element
from cayleyviz.algebra.products import Flat, flatten, multiplier, product, terms_of
from cayleyviz.algebra.structure import Algebra, Factor, join
from cayleyviz.algebra.substitutions import BaseIndex, read_substitutions
from cayleyviz.backends.blades import Terms
from cayleyviz.backends.metrics import is_diagonal
from cayleyviz.backends.registry import BACKENDS, get_backend
from cayleyviz.errors import InvalidTypeError, InvalidValueError, wrong_type, wrong_value
from cayleyviz.scalars import undecided
from cayleyviz.scalars.floats import common_shape, to_float
from cayleyviz.scalars.protocol import (
    Scalar,
    by_squaring,
    is_expression,
    is_integer,
    is_rational,
    is_scalar,
)

#: A multivector, a number, a SymPy expression or an array of numbers.
Operand: TypeAlias = "Multivector | SupportsFloat | SupportsComplex | NDArray[np.number[Any]]"
Operation: TypeAlias = Callable[[Element, Element], Element]
Operator: TypeAlias = Callable[["Multivector", Operand], "Multivector"]


def _operators(symbol: Any, operation: Operation, at_once: bool = False) -> tuple[Operator, ...]:
    """Make the method for an operator and the one for its reflection."""

    def method(order: int) -> Operator:
        def operate(self: Multivector, other: Any) -> Any:
            if not isinstance(other, Multivector):
                other = operands.read_operand(other)
                if operands.holds_objects(other, self.backend):
                    return np.frompyfunc(lambda entry: symbol(*(self, entry)[::order]), 1, 1)(other)
                if other is NotImplemented:
                    return other
            return apply(operation, *meet(self, other)[::order], at_once=at_once)

        return operate

    return method(1), method(-1)


class Multivector:
    """An immutable element of a Clifford algebra. Build one from `clifford_unit`.

    >>> e0, e1 = cv.clifford_unit(cv.idx("i", 2), [[-1, 0], [0, 0]])
    >>> x = 2 + e0 * e1 / 3
    >>> x, x**-1
    (2 + 1/3*e0*e1, 1/2 - 1/12*e0*e1)

    ``+ - * / **``, the outer product ``^``, the inner product ``|``, the regressive product ``&``
    and ``==`` take numbers on either side, and object arrays entry by entry. ``x / y`` is
    ``x * y**-1``, and ``~x`` is `clifford_star`. ``==`` is exact; `isclose` allows for rounding.
    ``x ** t`` is ``exp(t log x)`` unless t is whole, and `normalized` divides by ``abs(x)``.

    Numeric coefficients may be arrays, which broadcast. Then ``x[i]``, ``len`` and ``iter`` work
    as in NumPy, and a result is NaN wherever it does not exist.
    """

    __slots__ = ("_algebra", "_flat", "_terms")
    # NumPy, pandas and SymPy leave the operator to us, so `array * x` is one multivector of arrays.
    __array_ufunc__ = UfuncOverride()
    __array__ = boxed
    __pandas_priority__ = 5000
    _op_priority = 100.0
    __hash__ = None  # type: ignore[assignment]

    def __init__(self, algebra: Algebra, terms: Terms | None, flat: Flat | None = None) -> None:
        # Products and inverses read and give the flat form. Each form is made when first needed.
        self._algebra, self._terms, self._flat = algebra, terms, flat

    @property
    def backend(self) -> str | None:
        """``"numeric"`` or ``"symbolic"``; None for a multiple of `dirac_ONE`, which fits both."""
        return None if self._algebra.scalars is undecided.UNDECIDED else self._algebra.scalars.name

    @property
    def native(self) -> Any:
        """The same element as a ``clifford.MultiVector`` or a ``galgebra.mv.Mv``.

        ``clifford`` knows only signatures, so there the coefficients refer to an orthonormal
        basis of the metric. `from_native` undoes that.
        """
        return exchange.to_native(element(self), sole_factor(self))

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape that the array coefficients broadcast to; ``()`` if there are none."""
        return common_shape(*element(self).shapes)

    @property
    def ndim(self) -> int:
        """The length of `shape`. By it pandas tells a single element from a list."""
        return len(self.shape)

    def coefficients(self) -> dict[tuple[int | tuple[int, int], ...], Scalar]:
        """Map each ascending product of units to its coefficient, leaving out zeros.

        A unit is its index, or a (label, index) pair if units of several labels occur.

        >>> e0, e1 = cv.clifford_unit(cv.idx("i", 2), [[1, 1], [0, 1]])
        >>> (e1 * e0).coefficients()
        {(): 1, (0, 1): -1}
        """
        return coefficients.by_units(element(self))

    def get_metric(self, i: object = None, j: object = None, symmetrised: bool = False) -> Scalar:
        """Return the metric as a SymPy matrix or an array, or its entry (i, j)."""
        factor = sole_factor(self)
        rows = self._algebra.symmetric[factor] if symmetrised else factor.metric
        if i is not None or j is not None:
            row, column = (read_position(getattr(k, "value", k), len(rows)) for k in (i, j))
            return rows[row][column]
        return np.array(rows) if self.backend == "numeric" else import_module("sympy").Matrix(rows)

    def is_anticommuting(self) -> bool:
        """Tell whether distinct units anticommute: whether B + Bᵀ is diagonal."""
        return is_diagonal(self._algebra.symmetric[sole_factor(self)])

    def grade(self, k: int) -> Multivector:
        """Return the part made of outer products of k vectors."""
        return apply(partial(exterior.grade, k=read_integer(k, "grade", 0)), element(self))

    def grades(self) -> tuple[int, ...]:
        """List the grades present, in ascending order. Like ``==``, this counts any residue."""
        return tuple(sorted(set().union(*ask_by_blocks(exterior.grades, element(self)))))

    def left_contraction(self, other: Operand) -> Multivector:
        """Contract onto `other`: the grade s - r of each product of grades r and s."""
        return apply(exterior.left_contraction, *meet(self, other))

    def right_contraction(self, other: Operand) -> Multivector:
        """Contract by `other`: the grade r - s of each product of grades r and s."""
        return apply(exterior.right_contraction, *meet(self, other))

    def dual(self) -> Multivector:
        """Return ``x * I**-1``, where ``I`` is the outer product of all units, in order.

        In a degenerate metric, each outer product b of units goes to the c with ``b ^ c == I``.
        """
        return apply(exterior.dual, element(self))

    def normalized(self) -> Multivector:
        """Divide by the root of the absolute value of the scalar part of ``x * ~x``."""
        return apply(normalized, element(decided(self)))

    def exp(self) -> Multivector:
        """Return the exponential. A symbolic one is a closed form, or raises ``ValueError``.

        >>> e0, e1 = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([1, 1]))
        >>> (2 * e0 * e1).exp()
        cos(2) + sin(2)*e0*e1
        """
        return apply(partial(function_of, "exp"), element(decided(self)))

    def log(self) -> Multivector:
        """Return the principal logarithm. An eigenvalue of 0 or less raises ``ValueError``."""
        return apply(partial(function_of, "log"), element(decided(self)))

    def sqrt(self) -> Multivector:
        """Return the principal square root, ``x ** 0.5``. It exists where `log` does."""
        return apply(partial(function_of, "sqrt"), element(decided(self)), at_once=True)

    def to_rotor(self) -> Multivector:
        """Return ``x * (~x * x) ** -0.5``, the nearest R with ``R * ~R == 1``, motors included."""
        return apply(to_rotor, element(decided(self)))

    def sum(self, axis: int | tuple[int, ...] | None = None) -> Multivector:
        """Add the members of an array, as NumPy does."""
        return cast(Multivector, np.sum(cast(Any, self), axis))

    def mean(self, axis: int | tuple[int, ...] | None = None) -> Multivector:
        """Average the members of an array, as NumPy does."""
        return cast(Multivector, np.mean(cast(Any, self), axis))

    def reshape(self, *shape: Any) -> Multivector:
        """Give the members of an array another shape, as NumPy does."""
        return cast(Multivector, np.reshape(cast(Any, self), np.hstack(shape).astype(int)))

    def map(self, function: Callable[[Scalar], Scalar]) -> Multivector:
        """Apply a function to each coefficient, at the full `shape`: ``x.map(sympy.trigsimp)``."""
        return Multivector(self._algebra, mapped(element(self), function).terms)

    def conjugate(self) -> Multivector:
        """Reverse every product of units and conjugate the coefficients, as GiNaC does."""
        return apply(lambda x: mapped(x, operator.methodcaller("conjugate")).star(), element(self))

    def subs(self, *substitutions: object) -> Multivector:
        """Substitute into the coefficients and the metric: ``subs(s, 0)`` or ``subs({s: 0})``.

        Several substitutions are made at once, as in GiNaC.
        """
        pairs = [x for x in read_substitutions(substitutions) if not isinstance(x[0], BaseIndex)]
        if not pairs or not self._has_expressions():
            return self
        from cayleyviz.scalars.expressions import substituted

        substitute = partial(substituted, pairs=pairs)
        return wrap(converted(element(self), self._algebra.scalars, substitute))

    def diff(self, symbol: Scalar | str, order: int = 1) -> Multivector:
        """Differentiate the coefficients. The units count as constants."""
        if self.backend == "numeric":
            raise InvalidTypeError('diff needs the symbolic backend; convert with .to("symbolic")')
        from cayleyviz.scalars.expressions import derivative

        order = read_integer(order, "order", 0)
        return wrap(mapped(element(self), lambda value: derivative(value, symbol, order)))

    def simplify(self) -> Multivector:
        """Simplify the coefficients with SymPy. Numbers stay as they are."""
        if not self._has_expressions():
            return self
        from cayleyviz.scalars.expressions import simplified

        return self.map(simplified)

    def to(self, backend: str) -> Multivector:
        """Convert to ``"numeric"`` or ``"symbolic"``."""
        target = get_backend(backend)
        if target is self._algebra.scalars:
            return self
        return wrap(converted(element(self), target, lambda value: value))

    def isclose(self, other: Operand, rtol: float = 1e-9, atol: float = 0.0) -> bool:
        """Tell whether all coefficients agree within `atol` + `rtol` × the largest of them.

        The backends may differ. Elements that hold symbols are close only if they are equal.
        """
        if isinstance(other, Multivector) and {self.backend, other.backend} == set(BACKENDS):
            return self.to("numeric").isclose(other.to("numeric"), rtol, atol)
        return all(ask_by_blocks(partial(are_close, rtol=rtol, atol=atol), *meet(self, other)))

    def _has_expressions(self) -> bool:
        return self.backend == "symbolic" or any(map(is_expression, element(self).terms.values()))

    __add__, __radd__ = _operators(operator.add, operator.add, at_once=True)
    __sub__, __rsub__ = _operators(operator.sub, operator.sub, at_once=True)
    _times, __rmul__ = _operators(operator.mul, product, at_once=True)
    __truediv__, _into = _operators(operator.truediv, inverse.quotient, at_once=True)
    __xor__, __rxor__ = _operators(operator.xor, exterior.outer_product)
    __or__, __ror__ = _operators(operator.or_, exterior.inner_product)
    __and__, __rand__ = _operators(operator.and_, exterior.regressive_product)

    def __mul__(self, other: Operand) -> Multivector:
        if type(other) is Multivector and other._algebra is self._algebra:
            # The inner loop of numeric programs, with nothing to convert or tidy.
            x, y = self._flat or self._flatten(), other._flat or other._flatten()
            if x and y:
                return Multivector(self._algebra, None, multiplier(x[0], y[0])(x[1], y[1]))
        return self._times(other)

    def __rtruediv__(self, other: Operand) -> Multivector:
        x = type(other) is int and other == 1 and (self._flat or self._flatten())
        if x and 0 not in x[1] and (inverted := inverse.flat_inverse(*x)):
            return Multivector(self._algebra, None, inverted)
        return self._into(other)

    def _flatten(self) -> Flat | None:
        self._flat = flatten(element(self))
        return self._flat

    def __invert__(self) -> Multivector:
        return apply(Element.star, element(self))

    def __neg__(self) -> Multivector:
        return wrap(-element(self))

    def __pos__(self) -> Multivector:
        return self

    def __abs__(self) -> Scalar:
        return scalar_part(element(apply(magnitude, element(decided(self)))))

    def __round__(self, ndigits: int = 0) -> Multivector:
        if any(getattr(x, "free_symbols", ()) for x in self.coefficients().values()):
            raise wrong_type("numbers to round", self)
        return self.map(lambda x: x.round(ndigits) if is_expression(x) else np.round(x, ndigits))

    def __rpow__(self, base: Scalar) -> Multivector:
        if not is_scalar(base):
            return NotImplemented
        backend = (x := element(decided(self))).algebra.backend
        if type(base) is float and base == math.e:  # an exact backend would see a decimal
            return self.exp()
        value = backend.coerce(base) if np.ndim(base) else backend.real(base)
        if backend.sign(value) in (-1, 0) or (np.ndim(base) and np.any(value <= 0)):
            raise wrong_value("a positive base", base)
        return wrap(x * backend.call("log", value)).exp()

    def __pow__(self, exponent: Scalar) -> Multivector:
        if not is_scalar(exponent):
            raise wrong_type("a scalar exponent", exponent)
        if not is_integer(exponent):
            return _fractional_power(self, exponent)
        if not (exponent := read_integer(exponent, "exponent")):
            return apply(lambda x: Element.unit(x.algebra), element(self))
        base, count = 1 / self if exponent < 0 else self, abs(exponent)
        if count == 1 or base._flat or not element(base).shapes:
            return by_squaring(base, count, operator.mul)
        return apply(lambda x: by_squaring(x, count, product), element(base))

    def __eq__(self, other: Any) -> bool:
        other = operands.without_pandas(other)
        if operands.holds_objects(other, self.backend):
            return cast(bool, np.vectorize(lambda entry: self == entry, [bool])(other))
        if not (isinstance(other, Multivector) or is_scalar(other)):
            return NotImplemented
        try:
            return not any(ask_by_blocks(lambda x, y: bool(wrap(x - y)), *meet(self, other)))
        except InvalidValueError:  # another metric, another shape, or NaN
            return False

    def __ne__(self, other: object) -> bool:
        equal = self.__eq__(other)
        return equal if equal is NotImplemented else equal ^ True

    def __getitem__(self, index: Any) -> Multivector:
        return wrap(coefficients.at_index(element(self), index))

    def __len__(self) -> int:
        if not self.shape:
            raise wrong_type("array coefficients to count or list", self, "see .coefficients()")
        return self.shape[0]

    def __iter__(self) -> Iterator[Multivector]:
        return map(self.__getitem__, range(len(self)))

    def __array_function__(self, function: Any, types: Any, args: Any, kwargs: Any) -> Any:
        def numeric(*xs: Any) -> list[Element]:
            is_ours = self.backend == "numeric" or self.shape
            fits = is_ours and not any(operands.holds_objects(x, "numeric") for x in xs)
            return meet(self.to("numeric"), *xs)[1:] if fits else []

        result = on_coefficients(function, args, kwargs, numeric)
        return wrap(result) if result else array_function(self, function, types, args, kwargs)

    def __complex__(self) -> complex:
        if (x := element(decided(self))).shapes or coefficients.stray_blades(x, [0]):
            raise wrong_type("a single scalar", self)
        return complex(to_float(scalar_part(x)))

    def __float__(self) -> float:
        if (number := complex(self)).imag:
            raise wrong_type("a real scalar", self)
        return number.real

    def __bool__(self) -> bool:
        return bool(element(self).pruned().terms)

    def __repr__(self) -> str:
        return notation.write_element(element(self), "text")

    def __format__(self, spec: str) -> str:
        return notation.formatted(element(self), spec)

    @property
    def __sympy__(self) -> NoReturn:
        # `sympify` asks this first. It would take whatever has a __float__ for a number.
        from sympy import SympifyError

        raise SympifyError(self)

    def __dir__(self) -> list[str]:
        return [name for name in super().__dir__() if name != "__sympy__"]  # spare inspectors

    def _latex(self, printer: object) -> str:
        return notation.write_element(element(self), "notebook")

    def _repr_latex_(self) -> str:
        return f"${self._latex(None)}$"

    def __getstate__(self) -> dict[str, Any]:
        return dump_element(element(self))

    def __setstate__(self, state: dict[str, Any]) -> None:
        loaded = load_element(state)
        self._algebra, self._terms, self._flat = loaded.algebra, loaded.terms, None


def _fractional_power(x: Multivector, t: Any) -> Multivector:
    """Give exp(t log x). Whole powers stay products, since those need no logarithm."""
    scalars = element(x := decided(x)).algebra.scalars
    if is_integer(t := scalars.export(scalars.coerce(t))) or (type(t) is float and t % 1 == 0):
        return x ** int(t)
    if not np.ndim(t):
        return x.sqrt() if 2 * t == 1 else (x.log() * t).exp()
    if np.isrealobj(t) and t.size and np.all(np.round(t) == t):
        choose: Any = np.where
        return reduce(lambda y, k: choose(t == k, x**k, y), np.unique(t), x)
    return (x.log() * cast(Operand, t)).exp()


def element(x: Multivector) -> Element:
    """Give the bare `Element` of a multivector."""
    if x._terms is None:  # noqa: SLF001
        x._terms = terms_of(cast(Flat, x._flat))  # noqa: SLF001
    return Element(x._algebra, x._terms)  # noqa: SLF001


def wrap(x: Element) -> Multivector:
    """Make a multivector of the result of bare arithmetic, tracked or not."""
    return Multivector(x.algebra, x.tidied().without_plain_zeros().terms)


def scalar_part(x: Element) -> Scalar:
    """Hand the coefficient of 1 to a user."""
    return x.algebra.scalars.export(x.algebra.scalars.tidy(x[0]))


def scalar_or_wrapped(x: Element) -> Multivector | Scalar:
    """Hand a result to a user, as a bare scalar if it holds no unit."""
    return wrap(x) if any(x.pruned().terms) else scalar_part(x)


def _embed(x: Any, algebra: Algebra) -> Element:
    """Take a scalar or a multivector into an algebra that holds it."""
    if not isinstance(x, Multivector):
        return Element(algebra, {0: algebra.scalars.coerce(x)})
    own = element(x)
    inside = Element(algebra, own.terms)
    return inside if own.algebra.scalars is algebra.scalars else inside.map(algebra.scalars.coerce)


def meet(first: Multivector, *others: Any) -> list[Element]:
    """Take multivectors and scalars into the smallest algebra that holds them all."""
    algebra = element(first).algebra
    for other in others:
        if isinstance(other, Multivector) and (own := element(other).algebra) is not algebra:
            algebra = join(algebra, own)
    return [_embed(x, algebra) for x in (first, *others)]


def decided(x: Multivector) -> Multivector:
    """Give a multiple of `dirac_ONE` the backend that suits its coefficient."""
    value = element(x)[0]
    return x.to(x.backend or BACKENDS[is_expression(value) or is_rational(value)])


def sole_factor(x: Multivector) -> Factor:
    """Return the one Clifford algebra that an element belongs to."""
    factors = list(element(x).algebra.symmetric)
    if len(factors) > 1:
        factors = [f for f in factors if any(blade & f.mask for blade in element(x).pruned().terms)]
    if len(factors) != 1:
        raise wrong_value("an element of exactly one metric", x)
    return factors[0]


def apply(operation: Callable[..., Element], *xs: Element, at_once: bool = False) -> Multivector:
    """Run bare arithmetic for a user. The result keeps the shape of any array coefficients.

    Arrays go a block of rows at a time, or `at_once` where the operation needs no long temporary.
    """
    if not (shapes := {shape for x in xs for shape in x.shapes}):
        return wrap(operation(*xs))
    common_shape(*shapes)
    result = operation(*xs) if at_once else in_blocks(operation, *xs)
    return wrap(coefficients.with_shape_of(result, *xs))
