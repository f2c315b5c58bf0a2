"""Pass between abstract terms and the multivectors and families of their components."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from itertools import product
from typing import Any

import sympy

from cayleyviz.algebra import Multivector, algebra_of, element
from cayleyviz.algebra.metric import minkmetric, read_metric
from cayleyviz.algebra.structure import Factor
from cayleyviz.backends import get_backend
from cayleyviz.errors import wrong_value
from cayleyviz.indices.family import of_members, of_scalars
from cayleyviz.indices.index import Index
from cayleyviz.indices.invariants import invariant_tensor
from cayleyviz.scalars.exact import EXACT
from cayleyviz.scalars.expressions import substituted, to_expression
from cayleyviz.traces.momenta import linear_parts
from cayleyviz.traces.terms import Sum, Term, Vectors

ADVICE = "give the momenta their components first, as in x.subs({p: [E, 0, 0, k], D: 4})"


def _gammas(label: int, dimension: int) -> list[Multivector]:
    """List γ~0, γ~1 and so on."""
    backend = get_backend("symbolic")
    factor = Factor(label, read_metric(minkmetric(), backend, dimension), True)
    return [
        Multivector(algebra_of(backend, (factor,)), {b: backend.coerce(1)}) for b in factor.units
    ]


def _in_components(
    term: Term, n: int, free: Mapping[str, Index], momenta: Mapping[Any, Any]
) -> Any:
    """Multiply out a term in n dimensions, given the upper components of its momenta."""
    seen: set[int] = set()

    def contracted(make: Callable[[Sequence[Index]], Any], vectors: Vectors) -> Any:
        indices, factors = [], []
        for k, v in enumerate(vectors):  # names with a space are no user's
            if type(v) is int:
                indices.append(Index(f"sum {v}", n, v in seen))
                seen.add(v)
            else:
                indices.append(free.get(v) or Index(f"with {k}", n, True))
            if type(v) not in (int, str):
                parts = (
                    x * sympy.Matrix([*map(to_expression, momenta[p])])
                    for x, p in linear_parts(v) or ()
                )
                upper, backend = indices[-1].toggle_variance(), get_backend("symbolic")
                factors.append(of_scalars(sum(parts, sympy.zeros(n, 1)), [upper], 0, backend))
        return math.prod(factors, start=make(indices))

    factors = [contracted(invariant_tensor, tensor) for tensor in term.tensors]
    for label, five, word in term.lines:
        units = _gammas(label, n)
        factors += [math.prod(units, start=-sympy.I)] if five else []
        factors += [contracted(partial(of_members, units, time=1), (v,)) for v in word]
    return math.prod(factors)


def sum_in_components(
    terms: Sum, indices: Sequence[Index], n: int, labels: Iterable[int], momenta: Mapping[Any, Any]
) -> Any:
    """Likewise for a sum, which has these free indices in this order, and these fermion lines."""
    if any(len(x) != n for x in momenta.values()):
        raise wrong_value(f"{n} components for each momentum", momenta)
    zeros = (of_scalars([0] * n, [index], 1, get_backend("symbolic")) for index in indices)
    total: Any = math.prod([*zeros, *(_gammas(label, n)[0] for label in labels)]) * 0
    free, pairs = {index.value: index for index in indices}, list(momenta.items())
    for value, term in terms:
        total += _in_components(term, n, free, momenta) * substituted(EXACT.export(value), pairs)
    return total


def dirac_dimension(x: Multivector) -> int | None:
    """Give the dimension of an element's gammas, or refuse units of another kind."""
    metrics = {factor.metric for factor in element(x.to("symbolic")).algebra.factors} - {()}
    n = next(map(len, metrics), None)
    if n and metrics != {read_metric(minkmetric(), EXACT, n)}:
        raise wrong_value("gammas of one dimension beside abstract momenta", x)
    return n


def recognised(x: Multivector) -> tuple[int | None, frozenset[int], list[tuple[Any, Term]]]:
    """Find the terms of a Lorentz scalar: 1, γ5, and gammas that two lines sum between them.

    Its dimension and its labels come first.
    """
    n, rest, terms = dirac_dimension(x), x.to("symbolic"), []
    factors = element(rest).algebra.factors
    lines = [f for f in factors if any(blade & f.mask for blade in element(rest).terms)]
    lengths = range((2 if n == 4 else min(n or 0, 4)) if len(lines) == 2 else 0, -1, -1)
    for k, *fives in product(lengths, *[[False, True][: 1 + (n == 4)]] * len(lines)):
        pairs = list(zip(lines, map(bool, fives), strict=True))
        blade = sum((2**k - 1 ^ 15 * five) << f.shift for f, five in pairs)
        if (value := element(rest)[blade]) != 0:
            term = Term(tuple((f.label, five, tuple(range(k))) for f, five in pairs))
            own = rest**0 * _in_components(term, n or 0, {}, {})
            terms.append((EXACT.export(EXACT.tidy(value / element(own)[blade])), term))
            rest -= own * terms[-1][0]
    if rest:
        raise wrong_value("1, γ5 or a projector beside abstract momenta", x, ADVICE)
    return n, frozenset(f.label for f in factors), terms
