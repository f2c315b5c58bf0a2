"""An oracle for functions of elements: SciPy's, of the matrix of left multiplication."""

import math
from itertools import combinations

import numpy as np

METRICS = [[-1, 0], [1, 1, 1], [0, 1, 1, 1], [1, -4, 0.5, -1], [[0, 1, 0], [1, 0, 1], [0, 1, 2]]]


def blades(e):
    e = list(e)
    words = [word for k in range(len(e) + 1) for word in combinations(e, k)]
    return [math.prod(word, start=e[0] ** 0) for word in words]


def combination(values, basis):
    return sum(value * blade for value, blade in zip(values, basis, strict=True))


def by_scipy(function, x, e):
    basis = [blade.to("numeric") for blade in blades(e)]
    tagged = combination(range(1, len(basis) + 1), basis).coefficients()
    words = sorted(tagged, key=tagged.get)
    products = [(x.to("numeric") * blade + 0 * sum(basis)).coefficients() for blade in basis]
    matrix = np.array([[product.get(word, 0) for product in products] for word in words])
    return combination(function(matrix)[:, 0], basis)
