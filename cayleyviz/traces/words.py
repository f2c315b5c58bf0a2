"""Sums of words: what gammas and tensors give with abstract momenta or a symbolic dimension."""

from __future__ import annotations

import operator
import random
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from itertools import chain, product
from typing import Any, cast

import sympy

from cayleyviz.algebra.multivector import Multivector, element
from cayleyviz.algebra.notation import Style, write_sum
from cayleyviz.algebra.substitutions import read_substitutions
from cayleyviz.errors import InvalidValueError, wrong_value
from cayleyviz.indices.family import Family, Origin, members, noted, origin_of, time_of
from cayleyviz.indices.index import Index, check_indices, read_any_dimension, read_index
from cayleyviz.scalars.exact import EXACT
from cayleyviz.scalars.expressions import substituted, to_expression
from cayleyviz.scalars.protocol import Scalar, is_integer, is_scalar, is_sequence
from cayleyviz.scalars.quotients import read, write
from cayleyviz.storage import VERSION, State, dump_scalar, load_scalar, read_version
from cayleyviz.traces.components import ADVICE, dirac_dimension, recognised, sum_in_components
from cayleyviz.traces.momenta import Epsilon, MinkowskiDot, read_momentum
from cayleyviz.traces.notation import write_factors
from cayleyviz.traces.terms import Sum, Term, check_size, simplified, times, traced


def _operator(operation: Callable[[Words, Words], Any]) -> Callable[[Words, Any], Any]:
    def operate(self: Words, other: Any) -> Any:
        is_known = isinstance(other, Words | Family | Multivector) or is_scalar(other)
        return operation(self, lifted(other)) if is_known else NotImplemented

    return operate


@dataclass(frozen=True, eq=False)
class Words:
    """A sum of products of gammas and tensors. It takes ``+ - * / **``, ``==`` and `subs`."""

    terms: dict[Term, Any]
    #: The free indices, which every term has.
    indices: tuple[Index, ...] = ()
    #: None until an index or a slash tells it.
    dimension: Any = None
    #: The fermion lines that are not traced yet.
    labels: frozenset[int] = frozenset()

    is_abstract = True
    __array_ufunc__ = None
    __hash__ = None  # type: ignore[assignment]

    def holding(self, terms: Sum, in_order: bool = False) -> Words:
        """The same kind of sum, of other terms."""
        return replace(self, terms=simplified(terms, EXACT.coerce(self.dimension or 0), in_order))

    def shown(self) -> Any:
        """Hand it to a user: as a SymPy expression, if no index or fermion line is left."""
        if self.indices or self.labels:
            return self
        pairs = ((write(x), term.tensors) for term, x in self.terms.items())
        return sympy.Add(*(x * Epsilon(*tensors[0]) if tensors else x for x, tensors in pairs))

    def pairs(self) -> list[tuple[Any, Term]]:
        return [(value, term) for term, value in self.terms.items()]

    def _joined(self, other: Words, indices: Iterable[Index]) -> Words:
        if len(dimensions := {self.dimension, other.dimension} - {None}) > 1:
            advice = "γ5, the chiral projectors and ε exist only in four" if 4 in dimensions else ""
            raise wrong_value("one dimension", [self.dimension, other.dimension], advice)
        return Words({}, tuple(indices), next(iter(dimensions), None), self.labels | other.labels)

    def plus(self, other: Words) -> Words:
        if self.terms and other.terms and set(self.indices) != set(other.indices):
            raise wrong_value("terms with the same free indices", [self.indices, other.indices])
        indices = self.indices if self.terms else other.indices or self.indices
        return self._joined(other, indices).holding(self.pairs() + other.pairs())

    def times(self, other: Words) -> Words:
        free, summed = _paired(self.indices + other.indices)
        check_size(len(self.terms) * len(other.terms))
        pairs = product(self.terms.items(), other.terms.items())
        terms = (times(a * b, x, y, summed) for (x, a), (y, b) in pairs)
        return self._joined(other, free).holding(terms)

    __add__ = __radd__ = _operator(lambda x, y: x.plus(y).shown())
    __sub__ = _operator(lambda x, y: x + -y)
    __rsub__ = _operator(lambda x, y: y + -x)
    __mul__ = _operator(lambda x, y: x.times(y).shown())
    __rmul__ = _operator(lambda x, y: y.times(x).shown())

    def __neg__(self) -> Words:
        return replace(self, terms={term: -value for term, value in self.terms.items()})

    def __truediv__(self, divisor: Scalar) -> Any:
        return self * write(EXACT.divide(1, EXACT.coerce(divisor)))

    def __pow__(self, exponent: int) -> Any:
        if not is_integer(exponent) or not 0 <= exponent <= (2 if self.indices else exponent):
            raise wrong_value("a whole power from 0 up, and at most 2 with free indices", exponent)
        return reduce(operator.mul, [self] * exponent, Words({Term(): 1}, labels=self.labels))

    def __bool__(self) -> bool:
        if not (self.terms and isinstance(self.dimension, int)):
            return not all(map(EXACT.is_zero, self.in_order().terms.values()))
        # A fixed dimension has more identities, such as Schouten's. So put in 62-bit numbers.
        names = {index.value: sympy.Dummy() for index in self.indices}
        x = Words({}, (), self.dimension, self.labels | {0})
        x = x.holding((c, term.renamed(names)) for c, term in self.pairs())
        scalars = sympy.Tuple(*map(write, x.terms.values())).atoms(MinkowskiDot, Epsilon)
        momenta, draw = sympy.Tuple(*x.vectors(), *scalars).free_symbols, random.Random(0)
        lists = {p: draw.sample(range(2**62), x.dimension) for p in sorted(momenta, key=str)}
        return bool(sum_in_components(x, lists))

    @_operator
    def __eq__(self, other: Words) -> bool:
        if set(self.indices) != set(other.indices):
            return not (self or other)
        is_alike = len({self.dimension, other.dimension} - {None}) < 2
        return is_alike and not self.plus(-other)

    def in_order(self) -> Words:
        """See `canonicalize_clifford`."""
        return self.holding(self.pairs(), in_order=True)

    def trace(self, labels: set[int], trONE: Scalar) -> Any:
        """See `dirac_trace`."""
        x, factor = self, EXACT.coerce(trONE)
        for label in sorted(labels & self.labels if self.labels else labels):
            x = x.holding(traced({term: value * factor for value, term in x.pairs()}, label))
        return replace(x, labels=self.labels - labels).shown()

    def subs(self, *substitutions: object) -> Any:
        """Replace indices, momenta, dot products, the dimension and other symbols, all at once.

        A dimension that becomes a number, and upper components for all momenta, give a multivector
        or a family.
        """
        news, lists, plain = {}, {}, []
        for old, new in read_substitutions(substitutions):
            if isinstance(old, Index) or str(old) in (index.value for index in self.indices):
                news[getattr(old, "value", str(old))] = new
            elif is_sequence(new):
                lists[old] = list(map(to_expression, new))
            else:
                plain.append((old, new))
        n = self.dimension or next(map(len, lists.values()), None)
        x = self._with_symbols(plain, n and read_any_dimension(substituted(n, plain)))
        are_free = all(isinstance(getattr(new, "value", 0), str) for new in news.values())
        if are_free and not lists and x.dimension == self.dimension:
            return x.with_indices(news)
        if isinstance(x.dimension, int) and sympy.Tuple(*x.vectors()).free_symbols <= set(lists):
            result = sum_in_components(x, lists)
            result = result if lists else noted(result, "shown", x)
            return result.subs(news) if x.indices else result
        if lists or not are_free:
            raise InvalidValueError(f"expected components for all momenta or for none; {ADVICE}")
        return x.with_indices(news)

    def vectors(self) -> set[Any]:
        """The momenta that are slashed or have an index."""
        return {v for x in self.terms for v in chain(*x.groups) if type(v) not in (int, str)}

    def _with_symbols(self, pairs: list[Any], dimension: Any) -> Words:
        moved = {v: read_momentum(substituted(v, pairs)) for v in self.vectors()}
        kept = ((c, x) for c, x in self.pairs() if 0 not in map(moved.get, chain(*x.groups)))
        terms = ((read(substituted(write(c), pairs)), x.renamed(moved)) for c, x in kept)
        indices = tuple(replace(index, dimension=dimension) for index in self.indices)
        return Words({}, indices, dimension, self.labels).holding(terms)

    def with_indices(self, news: dict[str, Index]) -> Any:
        indices = [read_index(news.get(x.value, x), self.dimension) for x in self.indices]
        free, summed = _paired(indices)
        names = {x.value: y.value for x, y in zip(self.indices, indices, strict=True)}
        terms = (times(c, x.renamed(names), Term(), summed) for c, x in self.pairs())
        return replace(self, indices=free).holding(terms).shown()

    def written(self, style: Style = "text") -> str:
        """Write it as text or as LaTeX."""
        free = {index.value: index for index in self.indices}
        terms = [(write(c), write_factors(x, free, style)) for c, x in self.pairs()]
        return write_sum(sorted(terms, key=lambda term: (-len(term[1]), term[1])), style)

    __repr__ = written

    def _latex(self, printer: object) -> str:
        return self.written("notebook")

    def _repr_latex_(self) -> str:
        return f"${self._latex(None)}$"

    def __getstate__(self) -> State:
        terms = [(dump_scalar(write(c)), *x.mapped(dump_scalar)) for c, x in self.pairs()]
        own = {"dimension": dump_scalar(self.dimension), "terms": terms}
        return {"version": VERSION, "indices": self.indices, "labels": self.labels} | own

    def __setstate__(self, state: State) -> None:
        read_version(state)
        stored, n = state["terms"], load_scalar(state["dimension"])
        terms = {Term(*x).mapped(load_scalar): read(load_scalar(c)) for c, *x in stored}
        vars(self).update(vars(Words(terms, state["indices"], n, state["labels"])))


def _paired(indices: Sequence[Index]) -> tuple[tuple[Index, ...], list[str]]:
    """Separate the free indices from the names of those that are summed."""
    check_indices(indices, with_variance=True)
    names = [index.value for index in indices]
    if not all(isinstance(name, str) for name in names):
        raise wrong_value("named indices", indices, ADVICE)
    if len(set(indices)) < len(indices):
        raise wrong_value("a repeated index once upper and once lower", indices)
    free = tuple(index for index in indices if names.count(index.value) == 1)
    return free, [name for name in dict.fromkeys(names) if names.count(name) == 2]


def word_of(vectors: Sequence[Any], dimension: Any = None, label: int | None = None) -> Words:
    """Slash indices and momenta on a fermion line; or with no label, put them on η or ε."""
    indices = [x for x in vectors if isinstance(x, Index)]
    dimension = next((x.dimension for x in indices), dimension)
    free, summed = _paired([read_index(x, dimension) for x in indices])
    group = tuple(x.value if isinstance(x, Index) else read_momentum(x) for x in vectors)
    term = Term((), (group,)) if label is None else Term(((label, False, group),))
    empty = Words({}, free, dimension, frozenset([label]) - {None})  # type: ignore[arg-type]
    return empty if 0 in group else empty.holding([times(1, term, Term(), summed)])


def lifted(x: Any) -> Words:
    """Write a scalar as a sum of words; and a multivector or a family, if it has such a form."""
    if isinstance(x := getattr(x, "_origin", None) or x, Words):
        return x
    if isinstance(x, Origin):
        if x.method == "tensor":
            return word_of(x.operands)
        first, *others = (lifted(y) if isinstance(y, Origin) else y for y in x.operands)
        return lifted(getattr(lifted(first), x.method)(*others))
    if is_scalar(x):
        return _of_scalar(write(EXACT.coerce(x)))
    if isinstance(x, Multivector):
        labels = frozenset(factor.label for factor in element(x).algebra.factors)
        sums = (_of_scalar(c).times(Words({term: 1})) for c, term in recognised(x))
        return reduce(Words.plus, sums, Words({}, (), dirac_dimension(x), labels))
    if not (origin := origin_of(x)) or time_of(x) != 1 or not dirac_dimension(members(x)[0]):
        raise InvalidValueError(f"expected gammas, η and ε, got a family of components; {ADVICE}")
    pairs = zip(cast(Any, origin), x.indices, strict=True)
    return reduce(Words.times, (word_of([index], label=label) for label, index in pairs))


def _of_scalar(x: Any) -> Words:
    """Take each ε out of the coefficient, so that it can meet another."""
    symbols = list(x.atoms(Epsilon))
    if not (symbols and x.is_polynomial(*symbols)):
        return Words({Term(): EXACT.coerce(x)} if x != 0 else {})
    terms = []
    for powers, value in x.as_poly(*symbols).terms():
        tensors = (y.args for y, k in zip(symbols, powers, strict=True) for _ in range(k))
        terms.append((EXACT.coerce(value), Term((), tuple(tensors))))
    return Words({}, (), 4).holding(terms)
