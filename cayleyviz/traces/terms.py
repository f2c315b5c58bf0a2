"""Products of gammas and tensors, and the rules that simplify and trace them.

Terms are plain tuples of the vectors of `momenta`, because a trace makes very many.
"""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from itertools import chain, pairwise, permutations
from typing import Any, NamedTuple, TypeAlias

import sympy

from cayleyviz.errors import InvalidValueError
from cayleyviz.scalars import quotients, rings
from cayleyviz.scalars.exact import EXACT
from cayleyviz.traces.momenta import (
    AnyIndex,
    FreeIndex,
    MinkowskiDot,
    SummedIndex,
    Vectors,
    in_order,
    linear_parts,
    rank,
)

#: A fermion line: its label, whether γ5 stands first, and its word of slashed vectors.
Line: TypeAlias = tuple[int, bool, Vectors]
#: A sum of terms, each after its exact coefficient.
Sum: TypeAlias = Iterable[tuple[Any, "Term"]]

#: Fourteen different slashes give 135,135 terms, and sixteen would fill some gigabytes.
MAX_TERMS = 500_000


class Term(NamedTuple):
    """A product, without its coefficient."""

    lines: tuple[Line, ...] = ()
    #: Two vectors are a dot, and four an ε.
    tensors: tuple[Vectors, ...] = ()

    @property
    def groups(self) -> list[Vectors]:
        """The word of each line, and then each tensor."""
        return [word for _, _, word in self.lines] + list(self.tensors)

    def mapped(self, function: Callable[[Any], Any]) -> Term:
        """Apply a function to each vector in turn."""
        lines = [
            (label, has_gamma5, tuple(map(function, word)))
            for label, has_gamma5, word in self.lines
        ]
        tensors = [tuple(map(function, tensor)) for tensor in self.tensors]
        return Term(tuple(lines), tuple(tensors))

    def renamed(self, news: dict[Any, Any]) -> Term:
        """Replace some vectors, wherever they stand."""
        return self.mapped(lambda vector: news.get(vector, vector))

    def with_first_replaced(self, old: Any, new: Any) -> Term:
        """Replace a vector only where it first stands."""
        unused = {old: new}
        return self.mapped(lambda vector: unused.pop(vector, vector))

    def with_word(self, k: int, word: Vectors, *tensors: Vectors) -> Term:
        """Replace the word of line k, and multiply by tensors."""
        label, has_gamma5, _ = self.lines[k]
        lines = (*self.lines[:k], (label, has_gamma5, word), *self.lines[k + 1 :])
        return Term(lines, self.tensors + tensors)

    def line(self, label: int) -> Line:
        """Give the line of a label, which is empty if the term has none."""
        for line in self.lines:
            if line[0] == label:
                return line
        return label, False, ()


def times(weight: Any, x: Term, y: Term, summed: Iterable[str]) -> tuple[Any, Term]:
    """Give the weight, with the sign of moving γ5 to the front, and the product x y.

    The free indices that are `summed` get negative numbers, and the summed indices of y move past
    those of x.
    """
    numbers = {name: -k for k, name in enumerate(summed, start=1)}
    offset = sum(map(len, x.groups))
    apart = {v: v + offset for v in chain(*y.groups) if isinstance(v, SummedIndex)}
    x = x.renamed(numbers)
    y = y.renamed(numbers | apart)

    lines = {line[0]: line for line in x.lines}
    for label, right_gamma5, right in y.lines:
        _, left_gamma5, left = x.line(label)
        if right_gamma5 and len(left) % 2 == 1:
            weight = -weight
        lines[label] = (label, left_gamma5 != right_gamma5, left + right)  # γ5² = 1
    return weight, Term(tuple(lines[label] for label in sorted(lines)), x.tensors + y.tensors)


def simplified(terms: Sum, dimension: Any, ordered: bool = False) -> dict[Term, Any]:
    """Contract what can be. In a general dimension, the words that are `ordered` are a basis."""
    done: list[tuple[Any, Term]] = []
    pending = _merged(terms)
    while pending:
        rewritten = []
        for term, weight in pending.items():
            step = _step(term, dimension, ordered)
            if step is None:
                done.append((weight, term))
            else:
                rewritten += [(weight * factor, new) for factor, new in step]
        pending = _merged(rewritten)
    return _with_dots_as_scalars(done)


def _merged(terms: Sum) -> dict[Term, Any]:
    """Bring terms to standard form, and add the weights of like ones."""
    weights: dict[Term, Any] = {}
    for weight, term in terms:
        sign, term = _standard(term)
        weights[term] = weights.get(term, 0) + weight * sign
    check_size(len(weights))
    return {term: weight for term, weight in weights.items() if weight != 0}


def _standard(term: Term) -> tuple[int, Term]:
    """Number the summed indices by where they stand, and sort the tensors. Give the sign too."""
    places = defaultdict(list)
    for place, group in enumerate(term.groups):
        for vector in group:
            if type(vector) is SummedIndex:
                places[vector].append(place)
    if places:
        by_place = sorted(places, key=places.__getitem__)
        term = term.renamed({index: k for k, index in enumerate(by_place)})

    sign = 1
    tensors = []
    for _, vectors, cost in sorted(map(in_order, term.tensors)):
        sign *= cost
        tensors.append(vectors)
    lines = [(label, gamma5, word) for label, gamma5, word in term.lines if gamma5 or word]
    return sign, Term(tuple(lines), tuple(tensors))


def _step(term: Term, dimension: Any, ordered: bool) -> Sum | None:
    """Apply one rule to a term in standard form, if any applies.

    In that form a dot with a summed index is the first tensor, and each ε is among the last.
    """
    lines, tensors = term
    if tensors and len(tensors[0]) == 2 and type(tensors[0][0]) is SummedIndex:
        return _without_first_dot(term, dimension)
    if len(tensors) > 1 and len(tensors[-2]) == 4:
        return _without_two_epsilons(term)
    if ordered:
        for vector in chain(*term.groups):
            if not isinstance(vector, AnyIndex) and not vector.is_Symbol:
                return _multiplied_out(term, vector)
    for k in range(len(lines)):
        step = _anticommuted(term, k, ordered)
        if step is not None:
            return step
    return None


def _without_first_dot(term: Term, dimension: Any) -> Sum:
    """Contract a dot whose first vector is a summed index. The trace of η is the dimension."""
    index, other = term.tensors[0]
    rest = Term(term.lines, term.tensors[1:])
    if index == other:
        return [(dimension, rest)]
    return [(1, rest.renamed({index: other}))]


def _without_two_epsilons(term: Term) -> Sum:
    """Write ε ε as minus the determinant of the dots of their vectors."""
    *rest, first, second = term.tensors
    terms = []
    for permuted in permutations(second):
        dots = zip(first, permuted, strict=True)
        terms.append((-in_order(permuted).sign, Term(term.lines, (*rest, *dots))))
    return terms


def _multiplied_out(term: Term, momentum: Any) -> Sum:
    """Split a term at the first place where it has this sum of momenta."""
    return [
        (quotients.read(number), term.with_first_replaced(momentum, symbol))
        for number, symbol in linear_parts(momentum) or ()
    ]


def _anticommuted(term: Term, k: int, ordered: bool) -> Sum | None:
    """Use a a = a.a or a b = 2 a.b - b a once on line k, if that helps.

    It brings the two ends of a summed index together; and when there are none, it sorts.
    """
    _, _, word = term.lines[k]
    second_ends = [j for j, v in enumerate(word) if type(v) is SummedIndex and v in word[:j]]
    first_to_move = second_ends[0] if second_ends else None
    should_sort = ordered and not second_ends
    for j, (a, b) in enumerate(pairwise(word), start=1):
        if a == b:
            return [(1, term.with_word(k, word[: j - 1] + word[j + 1 :], (a, b)))]
        if j == first_to_move or (should_sort and rank(a) > rank(b)):
            before, after = word[: j - 1], word[j + 1 :]
            contracted = term.with_word(k, before + after, (a, b))
            swapped = term.with_word(k, (*before, b, a, *after))
            return [(2, contracted), (-1, swapped)]
    return None


def _with_dots_as_scalars(terms: list[tuple[Any, Term]]) -> dict[Term, Any]:
    """Move the dots of two momenta into the coefficients, all in one ring of polynomials."""
    tensors = {tensor for _, term in terms for tensor in term.tensors}
    # No dot has a summed index any more, and a free one would come second.
    expressions = {
        tensor: MinkowskiDot(*tensor)
        for tensor in tensors
        if len(tensor) == 2 and not isinstance(tensor[1], FreeIndex)
    }
    ring = rings.ring_of(frozenset().union(*map(rings.variables_of, expressions.values())))
    dots = {tensor: quotients.read_in(dot, ring) for tensor, dot in expressions.items()}

    summands = defaultdict(list)
    for weight, term in terms:
        kept = []
        for tensor in term.tensors:
            dot = dots.get(tensor)
            if dot is None:
                kept.append(tensor)
            else:
                weight = weight * dot
        summands[Term(term.lines, tuple(kept))].append(weight)
    totals = {term: EXACT.tidy(quotients.total(weights)) for term, weights in summands.items()}
    return {term: total for term, total in totals.items() if total != 0}


def check_size(count: int) -> None:
    """Refuse what no memory would hold."""
    if count > MAX_TERMS:
        raise InvalidValueError(f"expected at most {MAX_TERMS:,} terms, got {count:,} or more")


def traced(terms: dict[Term, Any], label: int) -> Iterator[tuple[Any, Term]]:
    """Give the part of grade 0 in one line: the sum over all pairings of its word into dots.

    With γ5, four vectors stay unpaired and go into i ε.
    """
    check_size(sum(_least_pairings(term.line(label)) for term in terms))
    for term, weight in terms.items():
        _, has_gamma5, word = term.line(label)
        other_lines = tuple(line for line in term.lines if line[0] != label)
        if has_gamma5:
            weight = weight * quotients.read(sympy.I)
        # Each vector goes by its first place, so that words of one pattern share their pairings.
        pattern = tuple(map(word.index, word))
        for groups, count in _pairings(pattern, _unpaired(has_gamma5)).items():
            tensors = (tuple(map(word.__getitem__, group)) for group in groups if group)
            yield weight * count, Term(other_lines, (*term.tensors, *tensors))


def _unpaired(has_gamma5: bool) -> int:
    return 4 if has_gamma5 else 0


@lru_cache(maxsize=2**12)
def _pairings(word: tuple[int, ...], unpaired: int) -> Counter[Any]:
    """Count with their signs the ways to pair all but so many letters.

    A way is a tuple of groups: first the letters that stay single, and then the pairs in order.
    """
    found: Counter[Any] = Counter()
    if not word:
        if unpaired == 0:
            found[((),)] = 1
        return found
    if (len(word) - unpaired) % 2 == 1:
        return found

    first, rest = word[0], word[1:]
    for k, partner in enumerate(rest):
        pair = min(first, partner), max(first, partner)
        sign = (-1) ** k  # the partner passes k letters on its way to the first
        for (singles, *pairs), count in _pairings(rest[:k] + rest[k + 1 :], unpaired).items():
            found[singles, *sorted([pair, *pairs])] += sign * count
    if unpaired > 0:
        for (singles, *pairs), count in _pairings(rest, unpaired - 1).items():
            found[(first, *singles), *pairs] += count
    return found


def _least_pairings(line: Line) -> int:
    """Bound the number of distinct pairings from below, without making them."""
    _, has_gamma5, word = line
    if len(word) % 2 == 1:
        return 0
    unpaired = _unpaired(has_gamma5)
    matchings = math.prod(range(len(word) - unpaired - 1, 0, -2))  # a double factorial
    symmetries = math.prod(map(math.factorial, Counter(word).values()))  # of equal vectors
    return math.comb(len(word), unpaired) * matchings // symmetries
