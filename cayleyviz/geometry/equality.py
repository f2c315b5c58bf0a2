"""When two maps, or two cycles, are the same: both are given only up to a factor.

Proportional values would settle that, were they exact. In floats, the values of two long words or
of two small and distant circles can agree to every digit, so what they carry is compared too.
"""

from collections.abc import Sequence
from itertools import combinations

from cayleyviz.algebra.element import Element
from cayleyviz.algebra.formula import formula
from cayleyviz.algebra.matrices import Matrix
from cayleyviz.backends.protocol import Scalar
from cayleyviz.backends.rounding import Result, beside, least
from cayleyviz.geometry.equations import Equation
from cayleyviz.geometry.points import ONE

# A carried quantity may have come from values that cancelled. These limit the allowance for that,
# as multiples of the quantity's own: about 1e-8, and 1e-4.
_SOME, _MUCH = 2**16, 2**29


def _differences(first: Sequence[Scalar], second: Sequence[Scalar], exact: bool) -> list[Scalar]:
    """Compare values that end in a carried quantity of the second degree."""
    *pairs, (p, q) = zip(first, second, strict=True)
    minors = [a * d - b * c for (a, b), (c, d) in combinations(pairs, 2)]
    return minors if exact else minors + [x * x * q - y * y * p for x, y in pairs]


def as_a_whole(x: Element) -> Element:
    """Say that each coefficient is known only as well as the largest."""
    return x.map(lambda value: beside(value, *x.terms.values()))


@formula(Result.EQUALITY)
def map_differences(g: Matrix, h: Matrix) -> list[Scalar]:
    """Values that all vanish if the maps are the same."""
    blades = [x.terms | y.terms for x, y in zip(g.entries, h.entries, strict=True)]

    def values(m: Matrix) -> list[Scalar]:
        a, b, c, d = (beside(0, *x.terms.values()) for x in m.entries)
        company = (least(b, c), least(a, d), least(a, d), least(b, c))
        return [
            beside(x[blade], own, others)
            for x, keys, own, others in zip(m.entries, blades, (a, b, c, d), company, strict=True)
            for blade in keys
        ] + [beside(m.det, least(m.determinant()[ONE], _MUCH * m.det))]

    return _differences(values(g), values(h), g.algebra.scalars.exact)


@formula(Result.EQUALITY)
def cycle_differences(first: Equation, second: Equation) -> list[Scalar]:
    """Values that all vanish if the cycles are the same."""
    backend = first.algebra.backend
    if backend.exact:
        return _differences(first[1:], second[1:], exact=True)

    def values(cycle: Equation) -> list[Scalar]:
        _, k, l, n, m, delta = cycle
        # Over k, these are the radius, and the reach of the cycle from the origin.
        root = backend.call("sqrt", delta)
        reach = backend.call("sqrt", l * l + n * n) + root
        allowances = least(root * reach, _MUCH * delta), least(reach * reach, _SOME * delta)
        # m places a cycle only where its centre and radius do not: when it is nearly straight.
        offset = least(reach * reach * k / (k * k + root * root / _SOME), _MUCH**4 * k)
        return [
            k,
            beside(l, reach),
            beside(n, reach) if cycle.sigma else n,
            beside(m, offset),
            beside(delta, *allowances, 0 if cycle.sigma else n * reach),
        ]

    return _differences(values(first), values(second), exact=False)
