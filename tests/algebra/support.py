"""Metrics and elements that the tests of the algebra share."""

import math
from itertools import combinations

from tests.support import units

PRODUCT_METRICS = [
    [-1, 0],
    [1, -1, 0.5],
    [0, 1, 1, 1],
    [1, -2, 1, 1],
    [1, 1, -1, 0, 3],
    [[0, 1], [1, 2]],
]
PGA = [1, 1, 1, 0]
OBLIQUE_PGA = [[2, 1, 0, 0], [1, 3, 1, 0], [0, 1, 2, 0], [0, 0, 0, 0]]


def dense(metric, values, backend="numeric"):
    e = list(units(metric, backend))
    words = (word for k in range(len(e) + 1) for word in combinations(e, k))
    return sum(x * math.prod(word, start=e[0] ** 0) for x, word in zip(values, words, strict=True))


def bivector(e, values):
    return sum(x * (a ^ b) for x, (a, b) in zip(values, combinations(e, 2), strict=False))
