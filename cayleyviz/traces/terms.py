"""Products of gammas and tensors, and the two rules that simplify and trace them.

A *vector* is a momentum, the name of a free index, or the number of a summed one. Each can be
slashed and dotted: a gamma is a slashed index, and η is the dot of two.
"""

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
from cayleyviz.traces.momenta import MinkowskiDot, in_order, linear_parts, rank

Vectors: TypeAlias = tuple[Any, ...]
#: A sum of terms, each with its exact coefficient.
Sum: TypeAlias = Iterable[tuple[Any, "Term"]]

#: Fourteen different slashes give 135,135 terms, and sixteen would fill some gigabytes.
MAX_TERMS = 500_000


class Term(NamedTuple):
    """A product, without its coefficient."""

    #: For each fermion line: its label, whether γ5 stands first, and the slashed vectors.
    lines: tuple[tuple[int, bool, Vectors], ...] = ()
    #: Two vectors are a dot, and four an ε.
    tensors: tuple[Vectors, ...] = ()

    @property
    def groups(self) -> list[Vectors]:
        return [*(word for *_, word in self.lines), *self.tensors]

    def mapped(self, function: Callable[[Any], Any]) -> "Term":
        """Apply a function to each vector in turn."""
        lines = tuple((label, five, tuple(map(function, word))) for label, five, word in self.lines)
        return Term(lines, tuple(tuple(map(function, x)) for x in self.tensors))

    def renamed(self, news: dict[Any, Any], once: bool = False) -> "Term":
        """Replace some vectors; or use them up, each where it first stands."""
        return self.mapped(lambda v: (news.pop if once else news.get)(v, v))

    def with_word(self, k: int, word: Vectors, *tensors: Vectors) -> "Term":
        """Replace the word of one line, and multiply by tensors."""
        line = (*self.lines[k][:2], word)
        return Term((*self.lines[:k], line, *self.lines[k + 1 :]), self.tensors + tensors)


def times(weight: Any, x: Term, y: Term, summed: Iterable[str]) -> tuple[Any, Term]:
    """Give the weight, with the sign of moving γ5, and the product. Summed indices get numbers."""
    common = {name: -1 - k for k, name in enumerate(summed)}
    apart = {v: v + sum(map(len, x.groups)) for v in chain(*y.groups) if type(v) is int}
    x, y = x.renamed(common), y.renamed(common | apart)
    lines = {rl: (five, word) for rl, five, word in x.lines}
    for rl, five, word in y.lines:
        other, before = lines.get(rl, (False, ()))
        weight, lines[rl] = weight * (-1) ** (five * len(before)), (five != other, before + word)
    return weight, Term(tuple((rl, *lines[rl]) for rl in sorted(lines)), x.tensors + y.tensors)


def _standard(term: Term) -> tuple[int, Term]:
    """Number the summed indices by where they stand, and sort the tensors."""
    places = defaultdict(list)
    for k, group in enumerate(term.groups):
        for vector in group:
            if type(vector) is int:
                places[vector].append(k)
    if places:
        term = term.renamed({v: k for k, v in enumerate(sorted(places, key=places.__getitem__))})
    tensors = sorted(map(in_order, term.tensors))
    lines = tuple(line for line in term.lines if line[1] or line[2])
    return math.prod(x[2] for x in tensors), Term(lines, tuple(x[1] for x in tensors))


def _step(term: Term, dimension: Any, ordered: bool) -> Sum | None:
    """Apply one rule to a term in standard form, if any applies."""
    lines, tensors = term
    if tensors and len(tensors[0]) == 2 and type(tensors[0][0]) is int:
        (a, b), others = tensors[0], Term(lines, tensors[1:])
        return [(dimension, others) if a == b else (1, others.renamed({a: b}))]
    if len(tensors) > 1 and len(tensors[-2]) == 4:  # ε ε is minus the determinant of the dots
        *rest, first, second = tensors
        orders = ((in_order(x)[2], zip(first, x, strict=True)) for x in permutations(second))
        return [(-sign, Term(lines, (*rest, *dots))) for sign, dots in orders]
    for vector in chain(*term.groups) if ordered else ():
        if type(vector) not in (int, str) and not vector.is_Symbol:
            parts = linear_parts(vector) or ()
            return [(quotients.read(x), term.renamed({vector: p}, once=True)) for x, p in parts]
    for k, (_, _, word) in enumerate(lines):
        # Every rule here is a b = 2 a.b - b a. It brings the two ends of a summed index together.
        ends = [j for j, v in enumerate(word) if type(v) is int and v in word[:j]]
        for j, (a, b) in enumerate(pairwise(word), start=1):
            before, after = word[: j - 1], word[j + 1 :]
            if a == b:
                return [(1, term.with_word(k, before + after, (a, b)))]
            if j == ends[0] if ends else ordered and rank(a) > rank(b):
                swapped = term.with_word(k, (*before, b, a, *after))
                return [(2, term.with_word(k, before + after, (a, b))), (-1, swapped)]
    return None


def simplified(terms: Sum, dimension: Any, ordered: bool = False) -> dict[Term, Any]:
    """Contract what can be. In a general dimension, the words that are `ordered` are a basis."""
    done: list[tuple[Any, Term]] = []
    while like := _merged(terms):
        terms = []
        for term, weight in like.items():
            if (step := _step(term, dimension, ordered)) is None:
                done.append((weight, term))
            terms += [(weight * factor, new) for factor, new in step or ()]
    return _with_dots_as_scalars(done)


def _merged(terms: Sum) -> dict[Term, Any]:
    like: dict[Term, Any] = {}
    for weight, term in terms:
        sign, term = _standard(term)
        like[term] = like.get(term, 0) + weight * sign
    check_size(len(like))
    return {term: weight for term, weight in like.items() if weight != 0}


def _with_dots_as_scalars(terms: list[tuple[Any, Term]]) -> dict[Term, Any]:
    """Move the dots of two momenta into the coefficients, all in one ring of polynomials."""
    pairs = {x for _, term in terms for x in term.tensors if len(x) == 2 and type(x[1]) is not str}
    ring = rings.ring_of(frozenset().union(*(rings.variables_of(MinkowskiDot(*x)) for x in pairs)))
    dots, parts = {x: quotients.read_in(MinkowskiDot(*x), ring) for x in pairs}, defaultdict(list)
    for weight, (lines, tensors) in terms:
        rest = Term(lines, tuple(x for x in tensors if x not in dots))
        parts[rest].append(math.prod((dots[x] for x in tensors if x in dots), start=weight))
    totals = ((term, EXACT.tidy(quotients.total(values))) for term, values in parts.items())
    return {term: value for term, value in totals if value != 0}


def check_size(count: int) -> None:
    """Refuse what no memory would hold."""
    if count > MAX_TERMS:
        raise InvalidValueError(f"expected at most {MAX_TERMS:,} terms, got {count:,} or more")


def traced(terms: dict[Term, Any], label: int) -> Iterator[tuple[Any, Term]]:
    """Give the part of grade 0 in one line: all pairings of its word, less four for γ5's ε."""
    lines = {x: next((y for y in x.lines if y[0] == label), (label, False, ())) for x in terms}
    check_size(sum(_least_pairings(word, 4 * five) for _, five, word in lines.values()))
    for term, (_, five, word) in lines.items():
        others = tuple(line for line in term.lines if line[0] != label)
        weight = terms[term] * quotients.read(sympy.I) if five else terms[term]
        for groups, count in _pairings(tuple(map(word.index, word)), 4 * five).items():
            tensors = (tuple(map(word.__getitem__, group)) for group in groups if group)
            yield weight * count, Term(others, (*term.tensors, *tensors))


@lru_cache(maxsize=2**12)
def _pairings(word: Vectors, left: int) -> Counter[Any]:
    """Count with their signs the ways to pair letters: the `left` unpaired ones, then the pairs."""
    found: Counter[Any] = Counter({((),): 1} if not word and not left else {})
    if word and len(word) % 2 == left % 2:
        for k in range(1, len(word)):
            pair = min(word[0], word[k]), max(word[0], word[k])
            for (unpaired, *pairs), count in _pairings(word[1:k] + word[k + 1 :], left).items():
                found[unpaired, *sorted([pair, *pairs])] -= (-1) ** k * count
        for (unpaired, *pairs), count in _pairings(word[1:], left - 1).items() if left else ():
            found[(word[0], *unpaired), *pairs] += count
    return found


def _least_pairings(word: Vectors, left: int) -> int:
    count = math.comb(len(word), left) * math.prod(range(len(word) - left - 1, 0, -2))
    return 0 if len(word) % 2 else count // math.prod(map(math.factorial, Counter(word).values()))
