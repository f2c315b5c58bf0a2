"""Square roots by formula, for real rotors and motors of up to four dimensions.

Let x = s + w, where s commutes with w, and s and w² are both scalars, or both scalars plus parts of
grade 4. With n² = s² - w² and 2 c² = s + n, the root is c + w / 2c, as for a complex number. The
roots n and c come from the same formula, a level lower.
"""

import math

import numpy as np

from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.exterior import of_grades, to_wedges
from cayleyviz.kernels.recording import nan_or_zero
from cayleyviz.scalars.protocol import Coefficient
from cayleyviz.scalars.tolerances import ROOT_TRIAL_ERROR, UNLIKE_EIGENVALUES
from cayleyviz.scalars.wide import sqrt, where

_MAX_TERMS = 16  # of x
#: The grades that s may have, the simpler case first.
_GRADES_OF_S = [(0,), (0, 4)]


def root_by_formula(x: Element) -> Element:
    """Give the principal root. Its scalar is NaN where the formula cannot vouch for it."""
    x = Element(x.algebra, {0: 0.0} | x.terms)
    for grades in _GRADES_OF_S:
        if len(x.terms) <= _MAX_TERMS and _suits(x, grades):
            root = _root(x, grades)
            return root.plus(nan_or_zero(root.values))
    return Element(x.algebra, {0: math.nan})


@np.errstate(all="ignore")
def _suits(x: Element, grades: tuple[int, ...]) -> bool:
    """Try the formula on an unremarkable element near 1, which has the blades of x."""

    def size(blade: int) -> float:
        return x.algebra.sizes(blade & ~x.algebra.radical)  # a unit of the radical has none

    blades = [blade for blade in x.terms if blade != 0]
    small_terms = {blade: np.log(k + 2.3) / 50 / size(blade) for k, blade in enumerate(blades)}
    trial = Element(x.algebra, {0: np.float64(1)} | small_terms)
    root = _root(trial, grades)
    gaps = (root * root - trial).terms
    return all(abs(gap) * size(blade) < ROOT_TRIAL_ERROR for blade, gap in gaps.items())


def _root(x: Element, grades: tuple[int, ...]) -> Element:
    """Take the root of x, whose part s has these grades. With no grades, x is a scalar."""
    if not grades:
        return Element(x.algebra, {0: sqrt(where(x[0] > 0, x[0], math.nan))})
    lower_grades = grades[:-1]
    s = of_grades(x, lambda k: k in grades)
    w = of_grades(x, lambda k: k not in grades)
    w_squared = of_grades(w * w, lambda k: k in grades)

    c_squared = s
    if w_squared.terms:
        s_squared = of_grades(s * s, lambda k: k in grades)
        n = _root(s_squared - w_squared, lower_grades)
        # Where s is negative, s + n cancels. Written with |s|, it never does.
        size = s * where(to_wedges(s)[0] < 0, -1.0, 1.0)
        c_squared = (s + size - w_squared * _inverse(size + n)) * 0.5
    c = _root(c_squared, lower_grades)
    return c + w * (_inverse(c) * 0.5)


def _inverse(x: Element) -> Element:
    """Invert a + b I, unless its eigenvalues are complex, or so unlike that the lesser is lost."""
    a = to_wedges(x)[0]
    reciprocal: Coefficient = 1 / where(abs(a) > 0, a, math.nan)
    ratio = of_grades(x, lambda k: k > 0) * reciprocal
    square = to_wedges(ratio * ratio)[0]
    if square != 0:
        difference = where(square < UNLIKE_EIGENVALUES, 1 - square, math.nan)
        reciprocal /= where(square < 0, math.nan, difference)
    return (-ratio).plus(1.0) * reciprocal
