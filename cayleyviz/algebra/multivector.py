"""The one multivector type that serves both backends."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterator
from functools import partial
from importlib import import_module
from itertools import compress
from typing import Any, NoReturn, SupportsComplex, SupportsFloat, TypeAlias, cast

import numpy as np
from numpy.typing import NDArray

from cayleyviz.algebra import coefficients, exchange, exterior, notation, operands, operations
from cayleyviz.algebra.blockwise import ask_by_blocks, in_blocks
from cayleyviz.algebra.coefficients import are_close, converted, mapped, with_shape
from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.exponential.functions import to_rotor
from cayleyviz.algebra.numpy_protocols import UfuncOverride, array_function, boxed, on_coefficients
from cayleyviz.algebra.operands import read_integer, read_position
from cayleyviz.algebra.operations import Operation
from cayleyviz.algebra.packed import Packed, pack, pack_scalar, unpack
from cayleyviz.algebra.pickling import dump_element, load_element
from cayleyviz.algebra.products import product
from cayleyviz.algebra.structure import Algebra, Factor, join
from cayleyviz.algebra.substitutions import BaseIndex, read_substitutions
from cayleyviz.backends.blades import Terms, union_of
from cayleyviz.backends.metrics import is_diagonal
from cayleyviz.backends.registry import NUMERIC, SYMBOLIC, get_backend
from cayleyviz.errors import InvalidTypeError, InvalidValueError, wrong_type, wrong_value
from cayleyviz.scalars.floats import are_floats, common_shape, to_float
from cayleyviz.scalars.protocol import (
    REALS,
    Scalar,
    by_squaring,
    is_expression,
    is_integer,
    is_rational,
    is_scalar,
)
from cayleyviz.scalars.undecided import UNDECIDED

#: A multivector, a number, a SymPy expression or an array of numbers.
Operand: TypeAlias = "Multivector | SupportsFloat | SupportsComplex | NDArray[np.number[Any]]"
_NUMBERS = (*REALS, complex)


class Multivector:
    """An immutable element of a Clifford algebra. Build one from `clifford_unit`.

    The operators are ``+ - * / **``, the outer product ``^``, the inner product ``|``, the
    regressive product ``&``, the reverse ``~x``, ``abs(x)`` and ``==``. They take a number, an
    expression or an array on either side, and an object array entry by entry. Two multivectors must
    share a backend, or `TypeError` is raised, and a metric under each label, or `ValueError` is.

    Numeric coefficients may be arrays, which broadcast. The multivector is then an array of
    *members*: ``x[i]``, ``len`` and ``iter`` work as in NumPy, and where a single element would
    raise for want of a result, a member is NaN.

    Examples
    --------
    >>> import cayleyviz as cv
    >>> e0, e1 = cv.clifford_unit(cv.idx("i", 2), [[-1, 0], [0, 0]])
    >>> x = 2 + e0 * e1 / 3
    >>> x, x**-1
    (2 + 1/3*e0*e1, 1/2 - 1/12*e0*e1)
    """

    __slots__ = ("_algebra", "_packed", "_terms")
    # NumPy, pandas and SymPy leave the operator to us, so `array * x` is one multivector of arrays.
    __array_ufunc__ = UfuncOverride()
    __array__ = boxed
    __pandas_priority__ = 5000
    _op_priority = 100.0
    __hash__ = None  # type: ignore[assignment]

    def __init__(self, algebra: Algebra, terms: Terms | None, packed: Packed | None = None) -> None:
        """For the library's own use. Users combine the units that `clifford_unit` gives."""
        # Numeric operations read and give the `packed` form, and all else the `terms`. Either may
        # be None, and is then made from the other when it is first needed.
        self._algebra = algebra
        self._terms = terms
        self._packed = packed

    # What it is

    @property
    def backend(self) -> str | None:
        """``"numeric"`` or ``"symbolic"``; None for a multiple of `dirac_ONE`, which fits both."""
        scalars = self._algebra.scalars
        return None if scalars is UNDECIDED else scalars.name

    @property
    def native(self) -> Any:
        """The same element as a ``clifford.MultiVector`` or a ``galgebra.mv.Mv``.

        ``clifford`` knows only signatures, so there the coefficients refer to an orthonormal
        basis of the metric. `from_native` undoes that.

        Raises
        ------
        ValueError
            If the element has array coefficients, or not the units of exactly one label.
        """
        return exchange.to_native(element(self), sole_factor(self))

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape that the array coefficients broadcast to; ``()`` if there are none."""
        return self._packed.shape if self._packed else common_shape(*element(self).shapes)

    @property
    def ndim(self) -> int:
        """The length of `shape`. By it pandas tells a single element from a list."""
        return len(self.shape)

    def coefficients(self) -> dict[tuple[Any, ...], Any]:
        """Map each ascending product of units to its coefficient, leaving out zeros.

        Returns
        -------
        dict
            A key is a tuple of units. A unit is its index, or a (label, index) pair if units of
            several labels occur. A value is a number, an array or a SymPy expression.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> e0, e1 = cv.clifford_unit(cv.idx("i", 2), [[1, 1], [0, 1]])
        >>> (e1 * e0).coefficients()
        {(): 1, (0, 1): -1}
        """
        return coefficients.by_units(element(self))

    def get_metric(self, i: object = None, j: object = None, symmetrised: bool = False) -> Any:
        """Give the metric, or one of its entries.

        Parameters
        ----------
        i, j : int or Index, optional
            The row and the column of an entry. Give both or neither.
        symmetrised : bool
            Take (B + Bᵀ)/2, which alone decides products, in place of the given matrix B.

        Returns
        -------
        matrix or scalar
            An array on the numeric backend, and a SymPy matrix on the symbolic one; or the entry.

        Raises
        ------
        IndexError
            If `i` or `j` lies outside the dimension.
        ValueError
            If the element has not exactly one metric.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> e0, e1 = cv.clifford_unit(cv.idx("i", 2), [[1, 4], [0, 1]])
        >>> e0.get_metric(0, 1), e0.get_metric(symmetrised=True).tolist()
        (4, [[1, 2], [2, 1]])
        """
        factor = sole_factor(self)
        rows = self._algebra.symmetric[factor] if symmetrised else factor.metric
        if i is None and j is None:
            is_exact = self._algebra.scalars.exact
            return import_module("sympy").Matrix(rows) if is_exact else np.array(rows)
        values = (k.value if isinstance(k, BaseIndex) else k for k in (i, j))
        row, column = (read_position(value, len(rows)) for value in values)
        return rows[row][column]

    def is_anticommuting(self) -> bool:
        """Tell whether distinct units anticommute: whether B + Bᵀ is diagonal.

        Raises
        ------
        ValueError
            If the element has not exactly one metric.
        """
        return is_diagonal(self._algebra.symmetric[sole_factor(self)])

    # Grades

    def grade(self, k: int) -> Multivector:
        """Give the part that is made of outer products of `k` vectors.

        Raises
        ------
        TypeError, ValueError
            Unless `k` is an integer of 0 or more.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> e0, e1 = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([1, 1]))
        >>> (e0 * (e0 + 2 * e1)).grade(2)
        2*e0*e1
        """
        return evaluate(operations.projection(read_integer(k, "grade", 0)), self)

    def grades(self) -> tuple[int, ...]:
        """List the grades present, in ascending order. Like ``==``, this counts any residue.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> e0, e1 = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([1, 1]))
        >>> (e0 * (e0 + 2 * e1)).grades()
        (0, 2)
        """
        x = self._pack()
        if x and not x.shape and self._algebra.is_orthogonal:
            present = set(map(int.bit_count, compress(x.layout.blades, x.values)))
        else:
            present = set().union(*ask_by_blocks(exterior.grades, element(self)))
        return tuple(sorted(present))

    def left_contraction(self, other: Operand) -> Multivector:
        """Contract onto `other`: give the grade s - r of each product of grades r and s.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> e0, e1 = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([1, 1]))
        >>> e0.left_contraction(e0 * e1), (e0 * e1).left_contraction(e0)
        (e1, 0)
        """
        return self._combine(operations.LEFT_CONTRACTION, other)

    def right_contraction(self, other: Operand) -> Multivector:
        """Contract by `other`: give the grade r - s of each product of grades r and s.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> e0, e1 = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([1, 1]))
        >>> (e0 * e1).right_contraction(e1), e1.right_contraction(e0 * e1)
        (e0, 0)
        """
        return self._combine(operations.RIGHT_CONTRACTION, other)

    def dual(self) -> Multivector:
        """Give ``x * I**-1``, where ``I`` is the outer product of all units, in order.

        In a degenerate metric, each outer product b of units goes to the c with ``b ^ c == I``.

        Raises
        ------
        ValueError
            For a multiple of `dirac_ONE`, which has no units.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> e0, e1, e2 = cv.clifford_unit(cv.idx("i", 3), cv.diag_matrix([1, 1, 1]))
        >>> (e0 ^ e1).dual()
        e2
        """
        return evaluate(operations.DUAL, self)

    # Functions

    def normalized(self) -> Multivector:
        """Give ``x / abs(x)``.

        Raises
        ------
        ZeroDivisionError
            If ``x * ~x`` has no scalar part.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> e0, e1 = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([1, 1]))
        >>> (3 * e0 + 4 * e1).normalized()
        3/5*e0 + 4/5*e1
        """
        return evaluate(operations.NORMALIZE, decided(self))

    def exp(self) -> Multivector:
        """Give the exponential.

        Raises
        ------
        ValueError
            If floats cannot hold it; on the symbolic backend, if it has no closed form.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> e0, e1 = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([1, 1]))
        >>> (2 * e0 * e1).exp()
        cos(2) + sin(2)*e0*e1
        """
        return evaluate(operations.EXP, decided(self))

    def log(self) -> Multivector:
        """Give the principal logarithm.

        Raises
        ------
        ValueError
            If an eigenvalue is real and 0 or less; on the symbolic backend, also if the logarithm
            has no closed form.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> e0, e1 = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([1, 1]))
        >>> (e0 * e1).log()
        pi/2*e0*e1
        """
        return evaluate(operations.LOG, decided(self))

    def sqrt(self) -> Multivector:
        """Give the principal square root, ``x ** 0.5``. A rotor's root turns half as far.

        Raises
        ------
        ValueError
            Where `log` does.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> e0, e1 = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([1, 1]))
        >>> (3 + 4 * e0 * e1).sqrt()
        2 + e0*e1
        """
        return evaluate(operations.SQRT, decided(self))

    def to_rotor(self) -> Multivector:
        """Give ``x * (~x * x) ** -0.5``, the nearest R with ``R * ~R == 1``, motors included.

        Raises
        ------
        ValueError
            If ``~x * x`` has no principal square root.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> e0, e1 = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([1, 1]))
        >>> (3 + 4 * e0 * e1).to_rotor()
        3/5 + 4/5*e0*e1
        """
        return apply(to_rotor, element(decided(self)))

    def conjugate(self) -> Multivector:
        """Reverse every product of units and conjugate the coefficients, as GiNaC does.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> e0, e1 = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([1, 1]))
        >>> (1j * e0 + e0 * e1).conjugate()
        -I*e0 - e0*e1
        """
        return evaluate(operations.CONJUGATE, self)

    # Arrays

    def sum(self, axis: int | tuple[int, ...] | None = None) -> Multivector:
        """Add the members of an array along `axis`, or all of them, as NumPy does.

        Examples
        --------
        >>> import cayleyviz as cv, numpy as np
        >>> e0 = cv.clifford_unit(0, [[1]], backend="numeric")
        >>> (np.arange(4) * e0).sum()
        6*e0
        """
        return cast(Multivector, np.sum(cast(Any, self), axis))

    def mean(self, axis: int | tuple[int, ...] | None = None) -> Multivector:
        """Average the members of an array along `axis`, or all of them, as NumPy does.

        Examples
        --------
        >>> import cayleyviz as cv, numpy as np
        >>> e0 = cv.clifford_unit(0, [[1]], backend="numeric")
        >>> (np.arange(4) * e0).mean()
        1.5*e0
        """
        return cast(Multivector, np.mean(cast(Any, self), axis))

    def reshape(self, *shape: Any) -> Multivector:
        """Give the members of an array another `shape`, as a tuple or as its lengths.

        Raises
        ------
        ValueError
            If that shape has another number of members.

        Examples
        --------
        >>> import cayleyviz as cv, numpy as np
        >>> e0 = cv.clifford_unit(0, [[1]], backend="numeric")
        >>> (np.arange(6) * e0).reshape(2, -1).shape
        (2, 3)
        """
        return cast(Multivector, np.reshape(cast(Any, self), np.hstack(shape).astype(int)))

    # Coefficients

    def map(self, function: Callable[[Any], Any]) -> Multivector:
        """Apply a function to each coefficient that is not zero.

        Parameters
        ----------
        function : callable
            Takes a number, an expression or an array of the whole `shape`, and gives one.

        Returns
        -------
        Multivector
            With the function's results as they are.

        Raises
        ------
        TypeError
            If the function gives something that this backend cannot hold.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> e0, e1 = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([1, 1]))
        >>> (2 * e0 - 3 * e1).map(abs)
        2*e0 + 3*e1
        """
        return Multivector(self._algebra, mapped(element(self), function).terms)

    def subs(self, *substitutions: object) -> Multivector:
        """Substitute into the coefficients and the metric.

        Parameters
        ----------
        *substitutions
            A symbol and its value, or a dictionary or a list of such pairs. Several substitutions
            are made at once, as in GiNaC.

        Returns
        -------
        Multivector
            On the same backend. A numeric one has no symbols, and comes back as it is.

        Raises
        ------
        TypeError
            If the arguments have none of those forms.

        Examples
        --------
        >>> import cayleyviz as cv, sympy
        >>> s = sympy.Symbol("s")
        >>> e0 = cv.clifford_unit(0, [[s]])
        >>> (s * e0).subs(s, 2) ** 2
        8
        """
        pairs = [
            (old, new)
            for old, new in read_substitutions(substitutions)
            if not isinstance(old, BaseIndex)
        ]
        if not pairs or not self._has_expressions():
            return self
        from cayleyviz.scalars.expressions import substituted

        substitute = partial(substituted, pairs=pairs)
        return wrap(converted(element(self), self._algebra.scalars, substitute))

    def diff(self, symbol: Scalar | str, order: int = 1) -> Multivector:
        """Differentiate the coefficients. The units count as constants.

        Parameters
        ----------
        symbol : Symbol or str
            The variable, or its name.
        order : int
            How many times to differentiate.

        Returns
        -------
        Multivector

        Raises
        ------
        TypeError
            On the numeric backend.
        ValueError
            If `order` is negative.

        Examples
        --------
        >>> import cayleyviz as cv, sympy
        >>> t = sympy.Symbol("t")
        >>> (t**3 * cv.clifford_unit(0, [[1]])).diff(t, 2)
        6*t*e0
        """
        if not self._algebra.scalars.exact:
            raise InvalidTypeError('diff needs the symbolic backend; convert with .to("symbolic")')
        from cayleyviz.scalars.expressions import derivative

        order = read_integer(order, "order", 0)
        return wrap(mapped(element(self), lambda value: derivative(value, symbol, order)))

    def simplify(self) -> Multivector:
        """Simplify the coefficients with SymPy. Numbers stay as they are.

        Examples
        --------
        >>> import cayleyviz as cv, sympy
        >>> t = sympy.Symbol("t")
        >>> (2 * sympy.sin(t) * sympy.cos(t) * cv.clifford_unit(0, [[1]])).simplify()
        sin(2*t)*e0
        """
        if not self._has_expressions():
            return self
        from cayleyviz.scalars.expressions import simplified

        return self.map(simplified)

    def to(self, backend: str) -> Multivector:
        """Convert the coefficients and the metric for another backend.

        Parameters
        ----------
        backend : {"numeric", "symbolic"}
            A float becomes exact as the decimal that it prints as.

        Returns
        -------
        Multivector

        Raises
        ------
        TypeError
            If symbols would have to become numbers, or arrays expressions.
        ValueError
            If there is no such backend, or a number does not fit it.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> (cv.clifford_unit(0, [[1]]) / 4).to("numeric")
        0.25*e0
        """
        target = get_backend(backend)
        if target is self._algebra.scalars:
            return self
        return wrap(converted(element(self), target, lambda value: value))

    def isclose(self, other: Operand, rtol: float = 1e-9, atol: float = 0.0) -> bool:
        """Tell whether all coefficients agree, allowing for rounding.

        Parameters
        ----------
        other : Multivector or scalar
            Its backend may differ.
        rtol : float
            The difference allowed, as a fraction of the largest coefficient of either.
        atol : float
            A difference allowed on top of that. Give it to compare with zero.

        Returns
        -------
        bool
            One answer for all members. Elements that hold symbols are close only if they are equal.

        Raises
        ------
        ValueError
            If the metrics differ, or the shapes do not broadcast.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> e0 = cv.clifford_unit(0, [[1]], backend="numeric")
        >>> x = 0.1 * e0 + 0.2 * e0
        >>> x == 0.3 * e0, x.isclose(0.3 * e0)
        (False, True)
        """
        if isinstance(other, Multivector) and len({self.backend, other.backend} - {None}) == 2:
            return self.to(NUMERIC).isclose(other.to(NUMERIC), rtol, atol)
        pair = self._single_numeric_pair(other)
        if pair:
            x, y = pair
            allowed = atol + rtol * max(map(abs, x.values + y.values), default=0.0)
            gaps = map(abs, operations.SUBTRACT.numeric(x, y).values)
            return all(gap <= allowed and gap != math.inf for gap in gaps)
        return all(ask_by_blocks(partial(are_close, rtol=rtol, atol=atol), *meet(self, other)))

    # Operators

    def __add__(self, other: Operand) -> Multivector:
        """Give the sum ``x + other``."""
        return self._combine(operations.ADD, other, operator.add)

    def __radd__(self, other: Operand) -> Multivector:
        """Give the sum ``other + x``."""
        return self._combine(operations.ADD, other, operator.add, reflected=True)

    def __sub__(self, other: Operand) -> Multivector:
        """Give the difference ``x - other``."""
        return self._combine(operations.SUBTRACT, other, operator.sub)

    def __rsub__(self, other: Operand) -> Multivector:
        """Give the difference ``other - x``."""
        return self._combine(operations.SUBTRACT, other, operator.sub, reflected=True)

    def __mul__(self, other: Operand) -> Multivector:
        """Give the geometric product ``x * other``.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> e0, e1 = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([1, -1]))
        >>> e1 * e0, e1 * e1
        (-e0*e1, -1)
        """
        return self._combine(operations.MULTIPLY, other, operator.mul)

    def __rmul__(self, other: Operand) -> Multivector:
        """Give the geometric product ``other * x``."""
        return self._combine(operations.MULTIPLY, other, operator.mul, reflected=True)

    def __truediv__(self, other: Operand) -> Multivector:
        """Give ``x / other``, which is ``x * other**-1``.

        Raises
        ------
        ZeroDivisionError
            If `other` has no inverse, or rounding could make it so.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> e0, e1 = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([1, 2]))
        >>> e0 / e1
        1/2*e0*e1
        """
        return self._combine(operations.DIVIDE, other, operator.truediv)

    def __rtruediv__(self, other: Operand) -> Multivector:
        """Give ``other / x``, or raise `ZeroDivisionError` if x has no inverse."""
        return self._combine(operations.DIVIDE, other, operator.truediv, reflected=True)

    def __xor__(self, other: Operand) -> Multivector:
        """Give the outer product ``x ^ other``. Python binds it less tightly than ``+``.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> e0, e1 = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([1, 1]))
        >>> e0 ^ (e0 + 2 * e1)
        2*e0*e1
        """
        return self._combine(operations.OUTER, other, operator.xor)

    def __rxor__(self, other: Operand) -> Multivector:
        """Give the outer product ``other ^ x``."""
        return self._combine(operations.OUTER, other, operator.xor, reflected=True)

    def __or__(self, other: Operand) -> Multivector:
        """Give the inner product ``x | other``. Python binds it less tightly than ``+``.

        It is the grade |r - s| of each product of grades r and s, and zero for a scalar factor.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> e0, e1 = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([1, 1]))
        >>> e0 | (3 * e0 + e1), e0 | (e0 * e1), e0 | 2
        (3, e1, 0)
        """
        return self._combine(operations.INNER, other, operator.or_)

    def __ror__(self, other: Operand) -> Multivector:
        """Give the inner product ``other | x``."""
        return self._combine(operations.INNER, other, operator.or_, reflected=True)

    def __and__(self, other: Operand) -> Multivector:
        """Give the regressive product ``x & other``, which intersects where ``^`` joins.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> e0, e1, e2 = cv.clifford_unit(cv.idx("i", 3), cv.diag_matrix([1, 1, 1]))
        >>> (e0 ^ e1) & (e1 ^ e2)
        e1
        """
        return self._combine(operations.REGRESSIVE, other, operator.and_)

    def __rand__(self, other: Operand) -> Multivector:
        """Give the regressive product ``other & x``."""
        return self._combine(operations.REGRESSIVE, other, operator.and_, reflected=True)

    def __invert__(self) -> Multivector:
        """Give ``~x``, in which every product of units is reversed, as by `clifford_star`."""
        return evaluate(operations.REVERSE, self)

    def __neg__(self) -> Multivector:
        """Give ``-x``."""
        return evaluate(operations.NEGATE, self)

    def __pos__(self) -> Multivector:
        """Give x itself."""
        return self

    def __abs__(self) -> Any:
        """Give the root of the size of the scalar part of ``x * ~x``.

        Returns
        -------
        float, array or expression

        Examples
        --------
        >>> import cayleyviz as cv
        >>> e0, e1 = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([1, -1]))
        >>> abs(3 * e0 + 5 * e1)
        4
        """
        return scalar_part(element(evaluate(operations.MAGNITUDE, decided(self))))

    def __round__(self, ndigits: int = 0) -> Multivector:
        """Round each coefficient to `ndigits` decimals, or raise `TypeError` if it has symbols."""
        x = self._pack()
        if x and are_floats(x.values):
            rounded = np.round(x.values, ndigits).tolist()
            return Multivector(self._algebra, None, Packed(x.layout, tuple(rounded)))
        values = self.coefficients().values()
        if any(is_expression(value) and value.free_symbols for value in values):
            raise wrong_type("numbers to round", self)
        return self.map(lambda x: x.round(ndigits) if is_expression(x) else np.round(x, ndigits))

    def __pow__(self, exponent: Scalar) -> Multivector:
        """Give ``x ** exponent``: a product if the exponent is whole, else ``exp(t log x)``.

        Parameters
        ----------
        exponent : number, expression or array

        Raises
        ------
        ZeroDivisionError
            If the exponent is a negative integer, and x has no inverse.
        ValueError
            If the exponent is not whole, and x has no `log`.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> e0, e1 = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([1, 1]))
        >>> (1 + e0 * e1) ** 2, (2 * e0 * e1) ** 0.5
        (2*e0*e1, 1 + e0*e1)
        """
        if is_integer(exponent):
            return _whole_power(self, int(cast(Any, exponent)))
        if not is_scalar(exponent):
            raise wrong_type("a scalar exponent", exponent)
        return _fractional_power(decided(self), exponent)

    def __rpow__(self, base: Scalar) -> Multivector:
        """Give ``base ** x``, which is ``exp(x log base)``.

        Raises
        ------
        ValueError
            Unless the base is positive.
        """
        if not is_scalar(base):
            return NotImplemented
        if type(base) is float and base == math.e:  # an exact backend would see a decimal
            return self.exp()
        x = decided(self)
        backend = x._algebra.backend
        is_array = isinstance(base, np.ndarray) and base.ndim > 0
        value = backend.coerce(base) if is_array else backend.real(base)
        if backend.sign(value) in (-1, 0) or (is_array and np.any(value <= 0)):
            raise wrong_value("a positive base", base)
        exponent: Multivector = x * backend.export(backend.call("log", value))
        return exponent.exp()

    def __eq__(self, other: Any) -> bool:
        """Tell whether x and `other` are exactly equal, in every member. See also `isclose`.

        Elements of different metrics are unequal. Different backends raise `TypeError`.
        """
        if not isinstance(other, Multivector):
            other = operands.without_pandas(other)
            if operands.holds_objects(other, self.backend):
                return cast(bool, np.vectorize(lambda entry: self == entry, [bool])(other))
            if not is_scalar(other):
                return NotImplemented
        try:
            pair = self._single_numeric_pair(other)
            if pair:
                return not any(operations.SUBTRACT.numeric(*pair).values)
            return not any(ask_by_blocks(lambda x, y: bool(wrap(x - y)), *meet(self, other)))
        except InvalidValueError:  # another metric, another shape, or NaN
            return False

    def __ne__(self, other: object) -> bool:
        """Tell whether x and `other` differ; see ``==``."""
        equal: Any = self.__eq__(other)
        if equal is NotImplemented:
            return NotImplemented
        return cast(bool, ~equal) if isinstance(equal, np.ndarray) else not equal

    def __getitem__(self, index: Any) -> Multivector:
        """Give the members of an array at `index`, as NumPy does, or raise `IndexError`."""
        return wrap(coefficients.at_index(element(self), index))

    def __len__(self) -> int:
        """Give the length of the first axis, or raise `TypeError` for a single element."""
        if not self.shape:
            raise wrong_type("array coefficients to count or list", self, "see .coefficients()")
        return self.shape[0]

    def __iter__(self) -> Iterator[Multivector]:
        """Go along the first axis, or raise `TypeError` for a single element."""
        return map(self.__getitem__, range(len(self)))

    def __complex__(self) -> complex:
        """Give the value of a single scalar, or raise `TypeError`. Residue is ignored."""
        x = element(decided(self))
        if x.shapes or coefficients.stray_blades(x, [0]):
            raise wrong_type("a single scalar", self)
        return complex(to_float(scalar_part(x)))

    def __float__(self) -> float:
        """Give the value of a single real scalar, or raise `TypeError`. Residue is ignored."""
        number = self.__complex__()
        if number.imag:
            raise wrong_type("a real scalar", self)
        return number.real

    def __bool__(self) -> bool:
        """Tell whether any coefficient of any member is not zero."""
        values = self._packed.values if self._packed else element(self).values
        return not all(map(self._algebra.scalars.is_zero, values))

    def __format__(self, spec: str) -> str:
        """Write each number by `spec`, as in ``f"{x:.3f}"``. A width pads the whole."""
        return notation.formatted(element(self), spec)

    def __repr__(self) -> str:
        return notation.write_element(element(self), "text")

    # How operators find their way

    def _pack(self) -> Packed | None:
        """Give the packed form. An exact element has none."""
        if self._packed is None and not self._algebra.scalars.exact:
            self._packed = pack(element(self))
        return self._packed

    def _pack_operand(self, other: object) -> Packed | None:
        """Pack the other operand of a numeric element, if it needs no more reading than that."""
        if isinstance(other, Multivector):
            return other._packed or other._pack()
        if isinstance(other, _NUMBERS):
            return pack_scalar(self._algebra, to_float(other))
        return None

    def _combine(
        self, operation: Operation, other: Any, symbol: Any = None, reflected: bool = False
    ) -> Multivector:
        """Apply an operation to this element and another, or if `reflected` to another and this.

        Operators give their `symbol`, with which an object array is taken entry by entry.
        """
        x = self._packed or self._pack()
        y = self._pack_operand(other) if x else None
        if y:
            if not y.values and operation is operations.MULTIPLY and isinstance(other, _NUMBERS):
                return self - self  # the number 0 has no terms, but 0 * NaN must stay NaN
            result = operation.numeric(y, x) if reflected else operation.numeric(x, y)
            return Multivector(result.layout.algebra, None, result)

        if symbol is not None and not isinstance(other, Multivector):
            other = operands.read_operand(other)
            if other is NotImplemented:
                return cast(Multivector, NotImplemented)
            if operands.holds_objects(other, self.backend):
                pair = (other, boxed(self)) if reflected else (boxed(self), other)
                return cast(Multivector, np.frompyfunc(symbol, 2, 1)(*pair))
        first, second = meet(self, other)
        return _run(operation, second, first) if reflected else _run(operation, first, second)

    def _single_numeric_pair(self, other: object) -> tuple[Packed, Packed] | None:
        """Pack this element and another, if both are numeric and neither holds an array."""
        x = self._pack()
        y = self._pack_operand(other) if x else None
        if x is None or y is None or x.shape or y.shape:
            return None
        return x, y

    def _has_expressions(self) -> bool:
        if self._algebra.scalars is UNDECIDED:
            return any(map(is_expression, element(self).values))
        return self._algebra.scalars.exact

    # Other packages' protocols

    def __array_function__(self, function: Any, types: Any, args: Any, kwargs: Any) -> Any:
        result = on_coefficients(function, args, kwargs, self._as_numeric_elements)
        return wrap(result) if result else array_function(self, function, types, args, kwargs)

    def _as_numeric_elements(self, *values: Any) -> list[Element]:
        """Take NumPy's operands into this element's numeric algebra; none if they do not fit."""
        is_numeric = not self._algebra.scalars.exact or bool(self.shape)
        if not is_numeric or any(operands.holds_objects(value, NUMERIC) for value in values):
            return []
        first = self.to(NUMERIC) if self.backend is None else self
        return meet(first, *values)[1:]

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
        Multivector.__init__(self, loaded.algebra, loaded.terms)


def _whole_power(x: Multivector, exponent: int) -> Multivector:
    if exponent == 0:
        return apply(lambda x: Element.unit(x.algebra), element(x))
    base = x if exponent > 0 else 1 / x
    count = abs(exponent)
    if count > 1 and base.shape:  # a block at a time, so that the squares on the way stay short
        return apply(lambda block: by_squaring(block, count, product), element(base))
    return by_squaring(base, count, operator.mul)


def _fractional_power(x: Multivector, exponent: Scalar) -> Multivector:
    """Give exp(t log x). Whole powers stay products, since those need no logarithm."""
    scalars = x._algebra.scalars
    t = scalars.export(scalars.coerce(exponent))
    if is_integer(t) or (type(t) is float and t.is_integer()):
        return _whole_power(x, int(t))
    if not isinstance(t, np.ndarray):
        return x.sqrt() if 2 * t == 1 else (x.log() * t).exp()
    if not (np.isrealobj(t) and t.size > 0 and np.all(np.round(t) == t)):
        return (x.log() * t).exp()
    powers: Any = x
    for whole in np.unique(t):
        powers = np.where(t == whole, cast(Any, x**whole), powers)
    return cast(Multivector, powers)


def element(x: Multivector) -> Element:
    """Give the bare `Element` of a multivector."""
    if x._terms is None:
        x._terms = unpack(cast(Packed, x._packed)).terms
    return Element(x._algebra, x._terms)


def wrap(x: Element) -> Multivector:
    """Make a multivector of the result of bare arithmetic, tracked or not."""
    return Multivector(x.algebra, x.tidied().without_plain_zeros().terms)


def evaluate(operation: Operation, x: Multivector) -> Multivector:
    """Apply an operation of one element."""
    packed = x._packed or x._pack()
    if packed is None:
        return _run(operation, element(x))
    result = operation.numeric(packed)
    return Multivector(result.layout.algebra, None, result)


def _run(operation: Operation, *elements: Element) -> Multivector:
    """Apply an operation to elements of one algebra."""
    algebra = elements[0].algebra
    if algebra.scalars.exact:
        return apply(operation.exact, *elements, at_once=True)
    return Multivector(algebra, None, operation.numeric(*map(pack, elements)))


def apply(function: Callable[..., Element], *xs: Element, at_once: bool = False) -> Multivector:
    """Run bare arithmetic for a user. The result keeps the shape of any array coefficients.

    Arrays go a block of rows at a time, unless the function is to have them `at_once`.
    """
    shapes = [shape for x in xs for shape in x.shapes]
    if not shapes:
        return wrap(function(*xs))
    shape = common_shape(*shapes)
    result = function(*xs) if at_once else in_blocks(function, *xs)
    return wrap(with_shape(result, shape))


def scalar_part(x: Element) -> Any:
    """Hand the coefficient of 1 to a user."""
    scalars = x.algebra.scalars
    return scalars.export(scalars.tidy(x[0]))


def scalar_or_wrapped(x: Element) -> Any:
    """Hand a result to a user, as a bare scalar if it holds no unit."""
    is_zero = x.algebra.scalars.is_zero
    has_units = any(blade != 0 and not is_zero(value) for blade, value in x.terms.items())
    return wrap(x) if has_units else scalar_part(x)


def meet(first: Multivector, *others: Any) -> list[Element]:
    """Take multivectors and scalars into the smallest algebra that holds them all."""
    algebra = first._algebra
    for other in others:
        if isinstance(other, Multivector) and other._algebra is not algebra:
            algebra = join(algebra, other._algebra)
    return [_embed(x, algebra) for x in (first, *others)]


def _embed(x: Any, algebra: Algebra) -> Element:
    """Take a scalar or a multivector into an algebra that holds it."""
    if not isinstance(x, Multivector):
        return Element(algebra, {0: algebra.scalars.coerce(x)})
    own = element(x)
    inside = Element(algebra, own.terms)
    return inside if own.algebra.scalars is algebra.scalars else inside.map(algebra.scalars.coerce)


def decided(x: Multivector) -> Multivector:
    """Give a multiple of `dirac_ONE` the backend that suits its coefficient."""
    if x._algebra.scalars is not UNDECIDED:
        return x
    value = element(x)[0]
    return x.to(SYMBOLIC if is_expression(value) or is_rational(value) else NUMERIC)


def sole_factor(x: Multivector) -> Factor:
    """Return the one Clifford algebra that an element belongs to."""
    own = element(x)
    factors = list(own.algebra.symmetric)
    if len(factors) > 1:
        used = union_of(own.pruned().terms)
        factors = [factor for factor in factors if factor.mask & used]
    if len(factors) != 1:
        raise wrong_value("an element of exactly one metric", x)
    return factors[0]
