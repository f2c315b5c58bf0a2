"""Pass between abstract terms and the multivectors and families of their components."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import product
from typing import Any, TypeAlias

import sympy

from cayleyviz.algebra.metric import NO_LOWERING, minkmetric, read_metric
from cayleyviz.algebra.multivector import Multivector, element
from cayleyviz.algebra.structure import Factor, algebra_of
from cayleyviz.backends.blades import Blade, blade_of
from cayleyviz.backends.registry import SYMBOLIC
from cayleyviz.backends.symbolic import BACKEND
from cayleyviz.errors import wrong_value
from cayleyviz.indices.family import invariant_tensor, of_members, of_scalars, units_of_factor
from cayleyviz.indices.index import Index
from cayleyviz.scalars.expressions import substituted
from cayleyviz.scalars.protocol import Expr
from cayleyviz.traces.momenta import FreeIndex, SummedIndex, Vectors, linear_parts
from cayleyviz.traces.terms import Sum, Term

#: The upper components of each momentum.
Components: TypeAlias = dict[Any, Sequence[Any]]

ADVICE = "give the momenta their components first, as in x.subs({p: [E, 0, 0, k], D: 4})"
_GAMMA5_BLADE = blade_of(range(4))


def _gammas(label: int, dimension: int) -> Sequence[Multivector]:
    factor = Factor(label, read_metric(minkmetric(), BACKEND, dimension), raised=True)
    return units_of_factor(algebra_of(BACKEND, (factor,)), factor)


def sum_in_components(
    terms: dict[Term, Any],
    indices: Sequence[Index],
    labels: frozenset[int],
    n: int,
    momenta: Components,
) -> Any:
    """Multiply out a sum in n dimensions, as a family with these indices and fermion lines."""
    if any(len(components) != n for components in momenta.values()):
        raise wrong_value(f"{n} components for each momentum", momenta)
    # The sum starts at a zero that has every line, and the indices in their order.
    zeros = [of_scalars([0] * n, [index], 1, BACKEND) for index in indices]
    gammas = [_gammas(label, n)[0] for label in labels]
    total: Any = math.prod([*zeros, *gammas]) * 0

    free = {index.value: index for index in indices}
    for term, value in terms.items():
        in_components = _in_components(term, n, free, momenta)
        total += in_components * substituted(BACKEND.export(value), list(momenta.items()))
    return total


def _in_components(term: Term, n: int, free: dict[str, Index], momenta: Components) -> Any:
    """Multiply out one term in n dimensions."""
    seen: set[SummedIndex] = set()

    def contracted(make: Callable[[Sequence[Index]], Any], vectors: Vectors) -> Any:
        """Make a tensor or a gamma with an index for each vector, and contract its momenta."""
        indices = []
        factors = []
        # The names made here hold a space, so that they are no user's.
        for place, vector in enumerate(vectors):
            if isinstance(vector, FreeIndex):
                indices.append(free[vector])
            elif isinstance(vector, SummedIndex):
                indices.append(Index(f"sum {vector}", n, covariant=vector in seen))
                seen.add(vector)
            else:
                name = f"with {place}"
                indices.append(Index(name, n, covariant=True))
                components = _components_of(vector, n, momenta)
                factors.append(of_scalars(components, [Index(name, n)], NO_LOWERING, BACKEND))
        return math.prod(factors, start=make(indices))

    factors = [contracted(invariant_tensor, tensor) for tensor in term.tensors]
    for label, has_gamma5, word in term.lines:
        gammas = _gammas(label, n)
        if has_gamma5:
            factors.append(math.prod(gammas, start=-sympy.I))
        make_gamma = partial(of_members, gammas, time=1)
        factors += [contracted(make_gamma, (vector,)) for vector in word]
    return math.prod(factors)


def _components_of(momentum: Expr, n: int, momenta: Components) -> Any:
    """Give the column of a sum of momenta."""
    column = sympy.zeros(n, 1)
    for number, symbol in linear_parts(momentum) or ():
        column += number * sympy.Matrix(momenta[symbol])
    return column


def dirac_dimension(x: Multivector) -> int | None:
    """Give the dimension of an element's gammas, if it has any, or refuse other units."""
    factors = element(x.to(SYMBOLIC)).algebra.factors
    metrics = {factor.metric for factor in factors if factor.metric}
    if not metrics:
        return None
    n = len(next(iter(metrics)))
    if metrics != {read_metric(minkmetric(), BACKEND, n)}:
        raise wrong_value("gammas of one dimension beside abstract momenta", x)
    return n


def recognised(x: Multivector) -> Sum:
    """Find the terms of a Lorentz scalar: 1, γ5, and gammas that two lines sum between them."""
    n = dirac_dimension(x) or 0
    rest = x.to(SYMBOLIC)
    whole = element(rest)
    lines = [
        factor
        for factor in whole.algebra.factors
        if any(blade & factor.mask for blade in whole.terms)
    ]

    terms = []
    for term, blade in _lorentz_scalars(lines, n):
        value = element(rest)[blade]
        if value != 0:
            one = rest**0  # of the whole algebra
            components = one * _in_components(term, n, {}, {})
            weight = BACKEND.export(BACKEND.tidy(value / element(components)[blade]))
            terms.append((weight, term))
            rest -= components * weight
    if rest:
        raise wrong_value("1, γ5 or a projector beside abstract momenta", x, ADVICE)
    return terms


def _lorentz_scalars(lines: list[Factor], n: int) -> Iterator[tuple[Term, Blade]]:
    """Yield the terms to look for, longest first, each with a blade that no later one holds."""
    if len(lines) != 2:
        longest = 0
    elif n == 4:
        longest = 2  # longer words are shorter ones times γ5
    else:
        longest = min(n, 4)
    gamma5_choices = [False, True] if n == 4 else [False]

    for length in range(longest, -1, -1):
        word = tuple(range(length))  # of indices, summed between the two lines
        for choice in product(gamma5_choices, repeat=len(lines)):
            blade = 0
            term_lines = []
            for factor, has_gamma5 in zip(lines, choice, strict=True):
                own = blade_of(range(length))  # the first gammas
                if has_gamma5:
                    own ^= _GAMMA5_BLADE
                blade |= own << factor.shift
                term_lines.append((factor.label, has_gamma5, word))
            yield Term(tuple(term_lines)), blade
