"""Square roots by formula, for real rotors and motors of up to four dimensions.

Let x = s + w, where s commutes with w, and s and w² are both scalars, or both scalars plus parts of
grade 4. With n² = s² - w² and 2 c² = s + n, the root is c + w / 2c, as for a complex number. The
roots n and c come from the same formula, a level lower.
"""

import math
from functools import lru_cache

import numpy as np

from cayleyviz.algebra.elements import Element, Layout
from cayleyviz.algebra.exterior import of_grades, to_wedges
from cayleyviz.algebra.products import split
from cayleyviz.kernels.program import Program
from cayleyviz.scalars.protocol import Coefficient
from cayleyviz.scalars.wide import narrow, sqrt, where


def quick_root(x: Element) -> Element:
    """Give the principal root, or NaN where the formula cannot vouch for it."""
    layout, values = split(x if 0 in x.terms else x.plus(0.0))
    if any(map(np.iscomplexobj, values)) or not (prepared := _prepared(layout)):
        return Element(x.algebra, {0: math.nan})
    return prepared[0](map(narrow, prepared[1](list(map(np.asarray, values)))))


@lru_cache(maxsize=256)
def _prepared(layout: Layout) -> tuple[Layout, Program] | None:
    """Record the formula, if it holds for an unremarkable element of these blades."""
    sizes = [layout.algebra.sizes(blade) or 1 for blade in layout.blades]
    x = layout([np.float64(1), *(np.log(k + 2.3) / 50 / y for k, y in enumerate(sizes[1:]))])
    for grades in [(0,), (0, 4)] if len(sizes) <= 16 else []:
        gaps = ((root := _root(x, grades)) * root - x).terms
        if all(abs(y) * (x.algebra.sizes(blade) or 1) < 1e-14 for blade, y in gaps.items()):
            break
    else:
        return None
    return split(root)[0], Program(lambda *y: split(_root(layout(y), grades))[1], len(sizes))


def _root(x: Element, grades: tuple[int, ...]) -> Element:
    if not grades:
        return Element(x.algebra, {0: sqrt(where(x[0] > 0, x[0], math.nan))})
    s = of_grades(x, grades.__contains__)
    w = of_grades(x, lambda k: k not in grades)
    half, square = s, of_grades(w * w, grades.__contains__)
    if square.terms:
        n = _root(of_grades(s * s, grades.__contains__) - square, grades[:-1])
        # Where s is negative, s + n cancels. Written with |s|, it never does.
        size = s * (1.0 - 2.0 * (to_wedges(s)[0] < 0))
        half = (s + size - square * _inverse(size + n)) * 0.5
    c = _root(half, grades[:-1])
    return c + w * (_inverse(c) * 0.5)


def _inverse(x: Element) -> Element:
    """Invert a + b I, unless its eigenvalues are complex, or so unlike that the lesser is lost."""
    reciprocal: Coefficient = 1 / to_wedges(x)[0]
    ratio = of_grades(x, bool) * reciprocal
    if (square := to_wedges(ratio * ratio)[0]) != 0:
        reciprocal /= where(square < 0, math.nan, where(square < 0.9, 1 - square, math.nan))
    return (-ratio).plus(1.0) * reciprocal
