"""Pass between abstract terms and the multivectors and families of their components."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from itertools import product
from typing import Any

import sympy

from cayleyviz.algebra.metric import minkmetric, read_metric
from cayleyviz.algebra.multivector import Multivector, element
from cayleyviz.algebra.structure import Factor, algebra_of
from cayleyviz.backends.symbolic import BACKEND
from cayleyviz.errors import wrong_value
from cayleyviz.indices.family import invariant_tensor, of_members, of_scalars
from cayleyviz.indices.index import Index
from cayleyviz.scalars.expressions import substituted
from cayleyviz.traces.momenta import linear_parts
from cayleyviz.traces.terms import Sum, Term, Vectors

ADVICE = "give the momenta their components first, as in x.subs({p: [E, 0, 0, k], D: 4})"


def _gammas(label: int, dimension: int) -> list[Multivector]:
    factor = Factor(label, read_metric(minkmetric(), BACKEND, dimension), True)
    algebra = algebra_of(BACKEND, (factor,))
    return [Multivector(algebra, {blade: algebra.one}) for blade in factor.units]


def _in_components(term: Term, n: int, free: dict[str, Index], momenta: dict[Any, Any]) -> Any:
    """Multiply out a term in n dimensions, given the upper components of its momenta."""
    seen: list[Any] = []

    def contracted(make: Callable[[Sequence[Index]], Any], vectors: Vectors) -> Any:
        indices, factors = [], []
        for k, v in enumerate(vectors):  # names with a space are no user's
            if type(v) in (int, str):
                indices.append(free.get(v) or Index(f"sum {v}", n, v in seen))
                seen.append(v)
            else:
                parts = [x * sympy.Matrix(momenta[p]) for x, p in linear_parts(v) or ()]
                indices.append(Index(name := f"with {k}", n, True))
                factors.append(of_scalars(sum(parts[1:], parts[0]), [Index(name, n)], 0, BACKEND))
        return math.prod(factors, start=make(indices))

    factors = [contracted(invariant_tensor, tensor) for tensor in term.tensors]
    for label, five, word in term.lines:
        units = _gammas(label, n)
        factors += [math.prod(units, start=-sympy.I)] if five else []
        factors += [contracted(partial(of_members, units, time=1), (v,)) for v in word]
    return math.prod(factors)


def sum_in_components(x: Any, momenta: dict[Any, Any]) -> Any:
    """Likewise for `Words`. The result has their fermion lines, and their indices in order."""
    n, free, pairs = x.dimension, {index.value: index for index in x.indices}, [*momenta.items()]
    if any(len(components) != n for components in momenta.values()):
        raise wrong_value(f"{n} components for each momentum", momenta)
    zeros = (of_scalars([0] * n, [index], 1, BACKEND) for index in x.indices)
    total: Any = math.prod([*zeros, *(_gammas(label, n)[0] for label in x.labels)]) * 0
    for term, value in x.terms.items():
        total += _in_components(term, n, free, momenta) * substituted(BACKEND.export(value), pairs)
    return total


def dirac_dimension(x: Multivector) -> int | None:
    """Give the dimension of an element's gammas, or refuse units of another kind."""
    metrics = {factor.metric for factor in element(x.to("symbolic")).algebra.factors} - {()}
    n = next(map(len, metrics), None)
    if n and metrics != {read_metric(minkmetric(), BACKEND, n)}:
        raise wrong_value("gammas of one dimension beside abstract momenta", x)
    return n


def recognised(x: Multivector) -> Sum:
    """Find the terms of a Lorentz scalar: 1, γ5, and gammas that two lines sum between them."""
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
            terms.append((BACKEND.export(BACKEND.tidy(value / element(own)[blade])), term))
            rest -= own * terms[-1][0]
    if rest:
        raise wrong_value("1, γ5 or a projector beside abstract momenta", x, ADVICE)
    return terms
