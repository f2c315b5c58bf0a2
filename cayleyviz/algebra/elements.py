"""Bare arithmetic in one algebra, for the library's own formulas.

Unlike a `Multivector`, an `Element` checks nothing and tidies nothing. Its coefficients may
therefore carry error bounds, or record what is done with them.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable
from functools import lru_cache, reduce
from typing import Any

import numpy as np

from cayleyviz.algebra.structure import Algebra, combined
from cayleyviz.backends.blades import Blade, Terms, union_of
from cayleyviz.kernels.lazy import lazy
from cayleyviz.kernels.records import Record
from cayleyviz.scalars import tolerances
from cayleyviz.scalars.protocol import Coefficient, Shape


class Layout:
    """The blades of an element, in some order. Get one from `layout_of`."""

    def __init__(self, algebra: Algebra, blades: tuple[Blade, ...]) -> None:
        self.algebra = algebra
        self.blades = blades

    @lazy
    def units(self) -> Blade:
        """All units that occur in the blades."""
        return union_of(self.blades)

    @lazy
    def matrix_size(self) -> int:
        """The degree of the characteristic polynomial of such an element."""
        return self.algebra.matrix_size(self.blades)

    def __call__(self, values: Iterable[Any]) -> Element:
        """Pair the blades with as many coefficients, and leave any further ones unread."""
        return Element(self.algebra, dict(zip(self.blades, values, strict=False)))


layout_of = lru_cache(maxsize=4096)(Layout)


class Element(Record):
    """A sum of ascending products of units."""

    __slots__ = ("algebra", "terms")
    algebra: Algebra
    terms: Terms

    def __init__(self, algebra: Algebra, terms: Terms) -> None:
        self.algebra = algebra
        self.terms = terms

    @classmethod
    def unit(cls, algebra: Algebra, blade: Blade = 0) -> Element:
        """One blade; by default, the number 1."""
        return cls(algebra, {blade: algebra.one})

    @property
    def form(self) -> Layout:
        """The blades, which build a like element from other coefficients."""
        return layout_of(self.algebra, tuple(self.terms))

    @property
    def values(self) -> tuple[Any, ...]:
        """The coefficients, in the order of the blades in `form`."""
        return tuple(self.terms.values())

    @property
    def shapes(self) -> list[Shape]:
        """The shapes of the coefficients that are arrays."""
        return [x.shape for x in self.terms.values() if isinstance(x, np.ndarray)]

    def __getitem__(self, blade: Blade) -> Any:
        return self.terms[blade] if blade in self.terms else 0 * self.algebra.one

    def __add__(self, other: Element) -> Element:
        terms = self.terms.copy()
        for blade, value in other.terms.items():
            terms[blade] = terms[blade] + value if blade in terms else value
        return Element(self.algebra, terms)

    def __neg__(self) -> Element:
        return self.map(operator.neg)

    def __sub__(self, other: Element) -> Element:
        terms = self.terms.copy()
        for blade, value in other.terms.items():
            terms[blade] = terms[blade] - value if blade in terms else -value
        return Element(self.algebra, terms)

    def __mul__(self, other: Element | Coefficient) -> Element:
        if isinstance(other, Element):
            return Element(self.algebra, self.algebra.multiply(self.terms, other.terms))
        return self.map(lambda value: value * other)

    def __truediv__(self, divisor: Coefficient) -> Element:
        return self.map(lambda value: value / divisor)

    def plus(self, scalar: Coefficient) -> Element:
        """Add a scalar."""
        return self + Element(self.algebra, {0: scalar})

    def map(self, function: Callable[[Any], Any]) -> Element:
        """Apply a function to every coefficient."""
        return Element(self.algebra, {blade: function(x) for blade, x in self.terms.items()})

    def expand(self, images: Callable[[Blade], Terms]) -> Element:
        """Apply the linear map that has these images of the blades."""
        return Element(self.algebra, combined(self.terms, images))

    def prime(self) -> Element:
        """Change the sign of every unit."""
        terms = {blade: -x if blade.bit_count() % 2 == 1 else x for blade, x in self.terms.items()}
        return Element(self.algebra, terms)

    def star(self) -> Element:
        """Reverse every product of units."""
        return self.expand(self.algebra.reversed)

    def bar(self) -> Element:
        """Prime and star together."""
        return self.star().prime()

    def pruned(self) -> Element:
        """Leave out the terms that are zero."""
        is_zero = self.algebra.scalars.is_zero
        return Element(self.algebra, {b: x for b, x in self.terms.items() if not is_zero(x)})

    def without_plain_zeros(self) -> Element:
        """Leave out the terms that are zero at a glance. Arrays stay, for their shape."""
        terms = {b: x for b, x in self.terms.items() if isinstance(x, np.ndarray) or x != 0}
        return Element(self.algebra, terms)

    def tracked(self) -> Element:
        """Start tracking rounding errors."""
        return self.map(self.algebra.backend.track)

    def tidied(self) -> Element:
        """Stop tracking, and tidy every coefficient."""
        return self.map(self.algebra.scalars.tidy)

    def settled(self) -> Element:
        """Stop tracking, and leave out the terms that cannot be told from zero."""
        return self.map(self.algebra.backend.settle).pruned()

    def strays(self, expected: Iterable[Blade]) -> list[Blade]:
        """List the other blades of a tracked element that hold more than rounding residue."""
        others = self.terms.keys() - set(expected)
        if self.algebra.scalars.exact or not others:
            return [b for b in others if not self.algebra.scalars.is_zero(self.terms[b])]
        # Where the expected part is NaN, as at a pole, nothing can be asked of the rest.
        are_finite = (np.isfinite(x.value) for b, x in self.terms.items() if b not in others)
        matters = reduce(np.logical_and, are_finite, np.True_)
        is_residue = _residue_test(self)
        return [blade for blade in others if np.any(matters & ~is_residue(blade))]


def _residue_test(x: Element) -> Callable[[Blade], Any]:
    """Make the test of whether a term of a tracked element is residue beside the others.

    Blades are weighed by their size. A unit of the radical has none, but no product loses it. So a
    term leaves residue only in the blades that hold all its units of the radical.
    """
    radical = x.algebra.radical

    def weight(blade: Blade) -> float:
        return x.algebra.sizes(blade & ~radical)

    largest_errors: Terms = {}  # by the units of the radical
    for blade, term in x.terms.items():
        error = np.nan_to_num(term.error, posinf=0) * weight(blade)
        null_units = blade & radical
        largest_errors[null_units] = np.maximum(largest_errors.get(null_units, 0), error)

    def is_residue(blade: Blade) -> Any:
        errors = (error for units, error in largest_errors.items() if (blade & units) == units)
        allowed = tolerances.RESIDUE / tolerances.INPUT_ERROR * reduce(np.maximum, errors)
        return abs(x.terms[blade].value) * weight(blade) <= allowed

    return is_residue
