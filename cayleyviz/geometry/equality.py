"""When two maps, or two cycles, are the same: both are given only up to a factor.

Proportional values would settle that, were they exact. In floats, the values of two long words or
of two small and distant circles can agree to every digit, so what they carry is compared too.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations

from cayleyviz.algebra.element import Element
from cayleyviz.algebra.formula import Packed, formula
from cayleyviz.algebra.matrices import Matrix
from cayleyviz.backends.protocol import Bindings, Scalar
from cayleyviz.geometry.cycles.equations import Equation
from cayleyviz.geometry.numbers import E01, ONE, sigma_of, unit
from cayleyviz.scalars.rounding import Result, beside, least

# A carried quantity may have come from values that cancelled. These limit the allowance for that,
# as multiples of the quantity's own: about 1e-8, and 1e-4.
_SOME, _MUCH = 2**16, 2**29
_STRAIGHT = 2**24


def _differences(first: Sequence[Scalar], second: Sequence[Scalar], exact: bool) -> list[Scalar]:
    """Compare values that end in a carried quantity of the second degree."""
    *pairs, (p, q) = zip(first, second, strict=True)
    minors = [a * d - b * c for (a, b), (c, d) in combinations(pairs, 2)]
    return minors if exact else minors + [x * x * q - y * y * p for x, y in pairs]


def _extent(cycle: Equation) -> tuple[Scalar, Scalar]:
    """Over k, these are the radius, and how far the cycle reaches from the origin."""
    sqrt = partial(cycle.algebra.backend.call, "sqrt")
    return sqrt(cycle.delta), sqrt(cycle.l * cycle.l + cycle.n * cycle.n) + sqrt(cycle.delta)


def _offset(cycle: Equation) -> Scalar:
    """The size of the squares of which m is the difference.

    Of a nearly straight cycle m is all that tells the place, so this stops growing at a radius of
    some thousands.
    """
    k, (root, reach) = cycle.k, _extent(cycle)
    return least(reach * reach * k / (k * k + root * root / _STRAIGHT), _MUCH**4 * k)


def as_given(cycle: Equation) -> Equation:
    """Say that a cycle is known as well as its centre and radius, and no better."""
    algebra, k, l, n, m, delta = cycle
    if algebra.scalars.exact:
        return cycle
    m = beside(m, _offset(cycle._replace(n=cycle.sigma * n)))
    l, n = (beside(l, n), beside(n, l)) if cycle.sigma else (l, n)
    return Equation(algebra, k, l, n, m, delta)


def as_a_whole(x: Element) -> Element:
    """Say that each coefficient is known only as well as the largest."""
    return x.map(lambda value: beside(value, *x.terms.values()))


@formula(Result.EQUALITY)
def _map_differences(g: Matrix, h: Matrix) -> list[Scalar]:
    """Values that all vanish if the maps are the same."""
    blades = [x.terms | y.terms for x, y in zip(g.entries, h.entries, strict=True)]

    def values(m: Matrix) -> list[Scalar]:
        a, b, c, d = (beside(0, *x.terms.values()) for x in m.entries)
        # Products leave residue off the diagonal, unless all their factors were triangular alike.
        upper, lower = (least(a, d) if blades[k] else 0 for k in (2, 1))
        company = (least(b, c), upper, lower, least(b, c))
        return [
            beside(x[blade], own, others)
            for x, keys, own, others in zip(m.entries, blades, (a, b, c, d), company, strict=True)
            for blade in keys
        ] + [beside(m.det, least(m.determinant()[ONE], _MUCH * m.det))]

    return _differences(values(g), values(h), g.algebra.scalars.exact)


@formula(Result.VALUES)
def _twisted(g: Matrix) -> Matrix:
    iota = unit(g.algebra, E01)
    return Matrix(iota * g.a, iota * g.b, -(iota * g.c), -(iota * g.d), sigma_of(g.algebra) * g.det)


def matrices_of(g: Packed) -> Iterator[Packed]:
    """Yield a map's matrices up to a real factor: ι is a factor too, unless its square is 0."""
    yield g
    if sigma_of(g.algebra) ** 2 == 1:
        yield _twisted(g)


def are_same_maps(g: Packed, h: Packed, bindings: Bindings | None = None) -> bool:
    """Tell whether two matrices give one map."""
    if any(det != det for det in (g.values[-1], h.values[-1]) if isinstance(det, float)):
        g, h = (Packed(x.form, (*x.values[:-1], 0.0)) for x in (g, h))  # one was lost in storage
    return any(_map_differences.vanishes(g, other, bindings=bindings) for other in matrices_of(h))


@formula(Result.EQUALITY)
def cycle_differences(first: Equation, second: Equation) -> list[Scalar]:
    """Values that all vanish if the cycles are the same."""
    if first.algebra.scalars.exact:
        return _differences(first[1:], second[1:], exact=True)

    def values(cycle: Equation) -> list[Scalar]:
        root, reach = _extent(cycle)
        _, k, l, n, m, delta = cycle
        allowances = least(root * reach, _MUCH * delta), least(reach * reach, _SOME * delta)
        height = 0 if cycle.sigma else n * reach
        return [
            k,
            beside(l, reach),
            beside(n, reach) if cycle.sigma else n,
            beside(m, _offset(cycle)),
            beside(delta, *allowances, height),
        ]

    return _differences(values(first), values(second), exact=False)
