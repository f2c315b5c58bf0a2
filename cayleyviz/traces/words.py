"""Sums of words: what gammas and tensors give with abstract momenta or a symbolic dimension."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import reduce, wraps
from itertools import chain, product
from typing import Any

import sympy

from cayleyviz.algebra.multivector import Multivector, element
from cayleyviz.algebra.notation import Style, write_sum
from cayleyviz.algebra.substitutions import read_substitutions
from cayleyviz.errors import InvalidValueError, wrong_value
from cayleyviz.indices.family import (
    BaseWords,
    Family,
    Origin,
    labels_of,
    members,
    noted,
    origin_or_self,
    time_of,
)
from cayleyviz.indices.index import Index, check_indices, read_any_dimension, read_index
from cayleyviz.scalars.exact import EXACT
from cayleyviz.scalars.expressions import substituted, to_expression
from cayleyviz.scalars.protocol import Expr, Scalar, is_integer, is_scalar, is_sequence
from cayleyviz.scalars.quotients import read, write
from cayleyviz.storage import VERSION, State, dump_scalar, load_scalar, read_version
from cayleyviz.traces.components import (
    ADVICE,
    Components,
    dirac_dimension,
    recognised,
    sum_in_components,
)
from cayleyviz.traces.momenta import AnyIndex, Epsilon, MinkowskiDot, read_momentum
from cayleyviz.traces.notation import write_factors
from cayleyviz.traces.terms import Sum, Term, check_size, simplified, times, traced

#: Random components are drawn from these. An expression that is not zero all but never vanishes.
_RANDOM_COMPONENTS = range(2**62)


def _operator(method: Callable[[Words, Words], Any]) -> Callable[[Words, Any], Any]:
    """Make an operator take its other side as words, or give an unknown object its turn."""

    @wraps(method)
    def operate(self: Words, other: Any) -> Any:
        if isinstance(other, Words | Family | Multivector) or is_scalar(other):
            return method(self, lifted(other))
        return NotImplemented

    return operate


@dataclass(frozen=True, eq=False)
class Words(BaseWords):
    """A sum of products of gammas and tensors, with abstract momenta or a symbolic dimension.

    Get one from `dirac_slash`, `dirac_gamma`, `indexed` or a tensor such as `lorentz_g`. It takes
    ``+ - * / **``, ``==``, `subs` and `dirac_trace`. An index that occurs twice in a product, once
    upper and once lower, is summed over. A result with no index and no fermion line is a SymPy
    expression.

    Examples
    --------
    >>> import sympy, cayleyviz as cv
    >>> p, D = sympy.symbols("p D")
    >>> mu = cv.varidx("mu", D)
    >>> cv.dirac_gamma(mu) * cv.dirac_slash(p, D) * cv.dirac_gamma(mu.toggle_variance())
    (2 - D)*slash(p)
    """

    #: Each product, with its exact coefficient.
    terms: dict[Term, Any]
    #: The free indices, which every term has.
    indices: tuple[Index, ...] = ()
    #: None until an index or a slash tells it.
    dimension: Any = None
    #: The fermion lines that are not traced yet.
    labels: frozenset[int] = frozenset()

    __array_ufunc__ = None
    __hash__ = None  # type: ignore[assignment]

    @_operator
    def __add__(self, other: Words) -> Any:
        """Add `other`, and collect like terms.

        Parameters
        ----------
        other : abstract words, scalar, Family or Multivector
            The last two must be made of gammas, γ5, η and ε, and not of components.

        Returns
        -------
        abstract words or SymPy expression
            An expression if no index and no fermion line is left.

        Raises
        ------
        ValueError
            If the free indices or the dimensions differ, or `other` is components.

        Examples
        --------
        >>> import sympy, cayleyviz as cv
        >>> p = cv.dirac_slash(sympy.Symbol("p"), 4)
        >>> p + p + 1
        2*slash(p) + 1
        """
        return self.plus(other).shown()

    __radd__ = __add__

    @_operator
    def __sub__(self, other: Words) -> Any:
        """Subtract `other`, and collect like terms.

        Parameters
        ----------
        other : abstract words, scalar, Family or Multivector
            The last two must be made of gammas, γ5, η and ε, and not of components.

        Returns
        -------
        abstract words or SymPy expression
            An expression if no index and no fermion line is left.

        Raises
        ------
        ValueError
            If the free indices or the dimensions differ, or `other` is components.

        Examples
        --------
        >>> import sympy, cayleyviz as cv
        >>> p = cv.dirac_slash(sympy.Symbol("p"), 4)
        >>> 3 * p - p
        2*slash(p)
        """
        return self.plus(-other).shown()

    @_operator
    def __rsub__(self, other: Words) -> Any:
        """Give ``other - self``. It takes, gives and raises what ``self - other`` does.

        Examples
        --------
        >>> import sympy, cayleyviz as cv
        >>> p = cv.dirac_slash(sympy.Symbol("p"), 4)
        >>> 1 - p
        -slash(p) + 1
        """
        return other.plus(-self).shown()

    @_operator
    def __mul__(self, other: Words) -> Any:
        """Multiply by `other` from the right, and sum over every index that both sides have.

        Parameters
        ----------
        other : abstract words, scalar, Family or Multivector
            The last two must be made of gammas, γ5, η and ε, and not of components.

        Returns
        -------
        abstract words or SymPy expression
            An expression if no index and no fermion line is left.

        Raises
        ------
        ValueError
            If such an index is not once upper and once lower, the dimensions differ, `other` is
            components, or the product has more than 500,000 terms.

        Examples
        --------
        >>> import sympy, cayleyviz as cv
        >>> p = cv.dirac_slash(sympy.Symbol("p"), 4)
        >>> q = cv.dirac_slash(sympy.Symbol("q"), 4)
        >>> p * q, p * p
        (slash(p)*slash(q), p.p)
        """
        return self.times(other).shown()

    @_operator
    def __rmul__(self, other: Words) -> Any:
        """Give ``other * self``. It takes, gives and raises what ``self * other`` does.

        Examples
        --------
        >>> import sympy, cayleyviz as cv
        >>> p = cv.dirac_slash(sympy.Symbol("p"), 4)
        >>> cv.dirac_gamma5() * p
        gamma5*slash(p)
        """
        return other.times(self).shown()

    def __neg__(self) -> Words:
        """Give the words with the sign of every term changed.

        Examples
        --------
        >>> import sympy, cayleyviz as cv
        >>> p = cv.dirac_slash(sympy.Symbol("p"), 4)
        >>> -(p + 1)
        -slash(p) - 1
        """
        return replace(self, terms={term: -value for term, value in self.terms.items()})

    def __truediv__(self, divisor: Scalar) -> Any:
        """Divide every term by a scalar.

        Parameters
        ----------
        divisor : number or SymPy expression

        Returns
        -------
        abstract words

        Raises
        ------
        ZeroDivisionError
            If `divisor` is zero.
        TypeError
            If it is no scalar.

        Examples
        --------
        >>> import sympy, cayleyviz as cv
        >>> p = cv.dirac_slash(sympy.Symbol("p"), 4)
        >>> p / 2
        1/2*slash(p)
        """
        return self * write(EXACT.divide(1, EXACT.coerce(divisor)))

    def __pow__(self, exponent: int) -> Any:
        """Multiply the words by themselves.

        Parameters
        ----------
        exponent : int
            0 or more. With free indices it is at most 2, since an index occurs once or twice.

        Returns
        -------
        abstract words or SymPy expression
            An expression if no index and no fermion line is left.

        Raises
        ------
        ValueError
            For any other exponent, and where ``*`` raises it.

        Examples
        --------
        >>> import sympy, cayleyviz as cv
        >>> p = cv.dirac_slash(sympy.Symbol("p"), 4)
        >>> p**3
        p.p*slash(p)
        """
        if not is_integer(exponent) or exponent < 0 or (self.indices and exponent > 2):
            raise wrong_value("a whole power from 0 up, and at most 2 with free indices", exponent)
        power = Words({Term(): 1}, labels=self.labels)
        for _ in range(exponent):
            power = power * self
        return power

    @_operator
    def __eq__(self, other: Words) -> bool:
        """Tell whether the difference from `other` is zero, by the identities of the dimension.

        Parameters
        ----------
        other : abstract words, scalar, Family or Multivector
            The last two must be made of gammas, γ5, η and ε, and not of components.

        Returns
        -------
        bool
            False also if the dimensions differ.

        Raises
        ------
        ValueError
            If `other` is components.

        Examples
        --------
        >>> import sympy, cayleyviz as cv
        >>> p = cv.dirac_slash(sympy.Symbol("p"), 4)
        >>> q = cv.dirac_slash(sympy.Symbol("q"), 4)
        >>> p * q == q * p, p * p * q == q * p * p
        (False, True)
        """
        if set(self.indices) != set(other.indices):
            return not self and not other
        if len(_known_dimensions(self, other)) > 1:
            return False
        return not self.plus(-other)

    def __bool__(self) -> bool:
        """Tell whether the sum is other than zero.

        Examples
        --------
        >>> import sympy, cayleyviz as cv
        >>> p = cv.dirac_slash(sympy.Symbol("p"), 4)
        >>> bool(p), bool(p - p)
        (True, False)
        """
        if self.terms and isinstance(self.dimension, int):
            # A fixed dimension has more identities than order shows, such as Schouten's.
            return bool(self._at_random_components())
        return not all(map(EXACT.is_zero, self.in_order().terms.values()))

    def _at_random_components(self) -> Any:
        """Contract each free index with a new momentum, and give all momenta random components."""
        new_momenta = {index.value: sympy.Dummy() for index in self.indices}
        terms = [(value, term.renamed(new_momenta)) for value, term in self.pairs()]
        # With a fermion line the result is a multivector, which has a true test for zero.
        scalar = Words({}, (), self.dimension, self.labels | {0}).holding(terms)

        coefficients = sympy.Tuple(*map(write, scalar.terms.values()))
        products = coefficients.atoms(MinkowskiDot, Epsilon)
        symbols = sympy.Tuple(*scalar.momenta(), *products).free_symbols
        draw = random.Random(0)
        return scalar.in_components(
            {p: draw.sample(_RANDOM_COMPONENTS, self.dimension) for p in sorted(symbols, key=str)}
        )

    def subs(self, *substitutions: object) -> Any:
        """Replace indices, momenta, dot products, the dimension and other symbols, all at once.

        Parameters
        ----------
        *substitutions
            ``old, new``; a dictionary; a list of pairs; or ``index == value``, alone or in a list.
            A momentum takes another momentum, or a list of its upper components.

        Returns
        -------
        abstract words, SymPy expression, Multivector or Family
            Components, if the dimension is a number and all momenta are given theirs.

        Raises
        ------
        ValueError
            If components, or a number for an index, leave some momentum or the dimension abstract.
        TypeError
            If the arguments have none of these forms.
        ZeroDivisionError
            If a value for a symbol makes a denominator zero.

        Examples
        --------
        >>> import sympy, cayleyviz as cv
        >>> p, q, D = sympy.symbols("p q D")
        >>> cv.dirac_slash(p, D).subs(p, 2 * q)
        slash(2*q)
        >>> cv.dirac_slash(p, D).subs({p: [5, 0, 0, 3], D: 4})
        5*e0 - 3*e3
        """
        names = {index.value for index in self.indices}
        news: dict[str, Any] = {}
        components: Components = {}
        for_symbols = []
        for old, new in read_substitutions(substitutions):
            if isinstance(old, Index):
                news[old.value] = new
            elif str(old) in names:
                news[str(old)] = new
            elif is_sequence(new):
                components[old] = list(map(to_expression, new))
            else:
                for_symbols.append((old, new))

        dimension = self.dimension
        if dimension is None and components:
            dimension = len(next(iter(components.values())))
        if dimension is not None:
            dimension = read_any_dimension(substituted(dimension, for_symbols))
        result = self.with_symbols(for_symbols, dimension)

        fixes_index = not all(map(_is_free_index, news.values()))
        needs_components = fixes_index or bool(components)
        wants_components = needs_components or dimension != self.dimension
        if wants_components and result.has_components(components):
            expanded = result.in_components(components)
            if not components:  # no momentum was lost, so the family can become words again
                expanded = noted(expanded, "shown", result)
            return expanded.subs(news) if result.indices else expanded
        if needs_components:
            raise InvalidValueError(f"expected components for all momenta or for none; {ADVICE}")
        return result.with_indices(news)

    # The methods from here on serve the library, and are not for users.

    def with_symbols(self, pairs: list[tuple[Any, Any]], dimension: Any) -> Words:
        """Substitute into the momenta and the coefficients, and take another dimension."""
        new_momenta = {p: read_momentum(substituted(p, pairs)) for p in self.momenta()}
        vanishing = {p for p, new in new_momenta.items() if new == 0}
        terms = [
            (read(substituted(write(value), pairs)), term.renamed(new_momenta))
            for value, term in self.pairs()
            if vanishing.isdisjoint(chain(*term.groups))
        ]
        indices = tuple(replace(index, dimension=dimension) for index in self.indices)
        return Words({}, indices, dimension, self.labels).holding(terms)

    def with_indices(self, news: dict[str, Index]) -> Any:
        """Rename free indices, and sum over the names that then occur twice."""
        indices = [read_index(news.get(old.value, old), self.dimension) for old in self.indices]
        free, summed = _paired(indices)
        names = {old.value: new.value for old, new in zip(self.indices, indices, strict=True)}
        terms = [times(value, term.renamed(names), Term(), summed) for value, term in self.pairs()]
        return replace(self, indices=free).holding(terms).shown()

    def has_components(self, components: Components) -> bool:
        """Tell whether the dimension is a number, and every momentum is among those given."""
        if not isinstance(self.dimension, int):
            return False
        return bool(sympy.Tuple(*self.momenta()).free_symbols <= set(components))

    def in_components(self, components: Components) -> Any:
        """Multiply out, as a family, a multivector or a scalar."""
        return sum_in_components(self.terms, self.indices, self.labels, self.dimension, components)

    def pairs(self) -> list[tuple[Any, Term]]:
        """List each coefficient with its term."""
        return [(value, term) for term, value in self.terms.items()]

    def momenta(self) -> set[Expr]:
        """Find the momenta that are slashed or have an index."""
        vectors = (vector for term in self.terms for vector in chain(*term.groups))
        return {vector for vector in vectors if not isinstance(vector, AnyIndex)}

    def holding(self, terms: Sum, ordered: bool = False) -> Words:
        """Make the sum of other terms, with the same indices, dimension and lines."""
        # While the dimension is unknown there is no index, and so nothing that would use it.
        dimension = EXACT.coerce(0 if self.dimension is None else self.dimension)
        return replace(self, terms=simplified(terms, dimension, ordered))

    def shown(self) -> Any:
        """Hand it to a user: as a SymPy expression, if no index or fermion line is left."""
        if self.indices or self.labels:
            return self
        summands = []
        for term, value in self.terms.items():
            summand = write(value)
            for tensor in term.tensors:  # dots are in the coefficient, so this is an ε
                summand *= Epsilon(*tensor)
            summands.append(summand)
        return sympy.Add(*summands)

    def plus(self, other: Words) -> Words:
        """Add words of the same free indices. An empty sum has any."""
        if self.terms and other.terms and set(self.indices) != set(other.indices):
            raise wrong_value("terms with the same free indices", [self.indices, other.indices])
        indices = self.indices
        if not self.terms and other.indices:
            indices = other.indices
        return _common_zero(self, other, indices).holding(self.pairs() + other.pairs())

    def times(self, other: Words) -> Words:
        """Multiply, and sum over the indices that both sides have."""
        free, summed = _paired(self.indices + other.indices)
        check_size(len(self.terms) * len(other.terms))
        pairs = product(self.pairs(), other.pairs())
        terms = (times(a * b, x, y, summed) for (a, x), (b, y) in pairs)
        return _common_zero(self, other, free).holding(terms)

    def in_order(self) -> Words:
        """Sort the gammas of every word, and multiply out sums of momenta."""
        return self.holding(self.pairs(), ordered=True)

    def trace(self, labels: set[int], trONE: Scalar) -> Any:
        """Trace the lines of these labels, passing over those it lacks unless it has none."""
        factor = EXACT.coerce(trONE)
        to_trace = labels & self.labels if self.labels else labels
        result = self
        for label in sorted(to_trace):
            scaled = {term: value * factor for term, value in result.terms.items()}
            result = result.holding(traced(scaled, label))
        return replace(result, labels=self.labels - labels).shown()

    def _written(self, style: Style) -> str:
        """Write the terms with the most factors first."""
        free = {index.value: index for index in self.indices}
        products = [
            (write(value), write_factors(term, free, style)) for value, term in self.pairs()
        ]
        products.sort(key=lambda pair: (-len(pair[1]), pair[1]))
        return write_sum(products, style)

    def __repr__(self) -> str:
        return self._written("text")

    def _latex(self, printer: object) -> str:
        return self._written("notebook")

    def _repr_latex_(self) -> str:
        return f"${self._latex(None)}$"

    def __getstate__(self) -> State:
        terms = []
        for term, value in self.terms.items():
            lines, tensors = term.mapped(dump_scalar)
            terms.append((dump_scalar(write(value)), lines, tensors))
        return {
            "version": VERSION,
            "indices": self.indices,
            "labels": self.labels,
            "dimension": dump_scalar(self.dimension),
            "terms": terms,
        }

    def __setstate__(self, state: State) -> None:
        read_version(state)
        terms = {
            Term(lines, tensors).mapped(load_scalar): read(load_scalar(value))
            for value, lines, tensors in state["terms"]
        }
        dimension = load_scalar(state["dimension"])
        Words.__init__(self, terms, state["indices"], dimension, state["labels"])


def _is_free_index(value: object) -> bool:
    return isinstance(value, Index) and isinstance(value.value, str)


def _known_dimensions(x: Words, y: Words) -> set[Any]:
    return {x.dimension, y.dimension} - {None}


def _common_zero(x: Words, y: Words, indices: Iterable[Index]) -> Words:
    """Make the empty sum with these indices, and with the dimension and the lines of both."""
    dimensions = _known_dimensions(x, y)
    if len(dimensions) > 1:
        advice = "γ5, the chiral projectors and ε exist only in four" if 4 in dimensions else ""
        raise wrong_value("one dimension", [x.dimension, y.dimension], advice)
    dimension = dimensions.pop() if dimensions else None
    return Words({}, tuple(indices), dimension, x.labels | y.labels)


def _paired(indices: Sequence[Index]) -> tuple[tuple[Index, ...], list[str]]:
    """Separate the free indices from the names of those that are summed."""
    check_indices(indices, with_variance=True)
    if not all(map(_is_free_index, indices)):
        raise wrong_value("named indices", indices, ADVICE)
    if len(set(indices)) < len(indices):
        raise wrong_value("a repeated index once upper and once lower", indices)
    names = [index.value for index in indices]
    free = tuple(index for index in indices if names.count(index.value) == 1)
    summed = [name for name in dict.fromkeys(names) if names.count(name) == 2]
    return free, summed


def word_of(vectors: Sequence[Any], dimension: Any = None, label: int | None = None) -> Words:
    """Slash indices and momenta on a fermion line; or with no label, put them on η or ε.

    The `dimension` counts only if there is no index to tell it.
    """
    indices = [vector for vector in vectors if isinstance(vector, Index)]
    if indices:
        dimension = indices[0].dimension
    free, summed = _paired([read_index(index, dimension) for index in indices])
    group = tuple(x.value if isinstance(x, Index) else read_momentum(x) for x in vectors)
    if label is None:
        term = Term(tensors=(group,))
        zero = Words({}, free, dimension)
    else:
        term = Term(lines=((label, False, group),))
        zero = Words({}, free, dimension, frozenset([label]))
    if 0 in group:  # the momentum p - p
        return zero
    return zero.holding([times(1, term, Term(), summed)])


def lifted(x: Any) -> Words:
    """Write a scalar as a sum of words; and a multivector or a family, if it has such a form."""
    x = origin_or_self(x)
    if isinstance(x, Words):
        return x
    if isinstance(x, Origin):
        return _replayed(x)
    if isinstance(x, Multivector):
        return _of_multivector(x)
    if isinstance(x, Family):
        return _of_bare_product(x)
    return _of_scalar(write(EXACT.coerce(x)))


def _replayed(origin: Origin) -> Words:
    """Make as words what was made as a family."""
    if origin.method == "tensor":
        return word_of(origin.operands)
    first, *others = [_replayed(x) if isinstance(x, Origin) else x for x in origin.operands]
    method = getattr(lifted(first), origin.method)
    return lifted(method(*others))


def _of_multivector(x: Multivector) -> Words:
    """Write a Lorentz scalar, such as γ5 or a projector, as words."""
    terms = recognised(x)
    labels = frozenset(factor.label for factor in element(x).algebra.factors)
    total = Words({}, (), dirac_dimension(x), labels)
    for value, term in terms:
        total = total.plus(_of_scalar(value).times(Words({term: 1})))
    return total


def _of_bare_product(family: Family) -> Words:
    """Write a product of gammas with free indices as one word on each line."""
    labels = labels_of(family)
    if not labels or time_of(family) != 1 or dirac_dimension(members(family)[0]) is None:
        raise InvalidValueError(f"expected gammas, η and ε, got a family of components; {ADVICE}")
    pairs = zip(labels, family.indices, strict=True)
    return reduce(Words.times, (word_of([index], label=label) for label, index in pairs))


def _of_scalar(x: Expr) -> Words:
    """Take each ε out of the coefficient, so that it can meet another."""
    if x == 0:
        return Words({})
    epsilons = list(x.atoms(Epsilon))
    if not epsilons or not x.is_polynomial(*epsilons):
        return Words({Term(): EXACT.coerce(x)})
    terms = []
    for powers, value in x.as_poly(*epsilons).terms():
        tensors = []
        for epsilon, power in zip(epsilons, powers, strict=True):
            tensors += [epsilon.args] * power
        terms.append((EXACT.coerce(value), Term(tensors=tuple(tensors))))
    return Words({}, dimension=4).holding(terms)
