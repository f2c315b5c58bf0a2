"""Check your own computation on both backends, and see what a disagreement looks like."""

import numpy as np

import cayleyviz as cv


def oblique_inverse(backend):
    metric = [[1, 2, 0], [0, -1, 1], [0, 0, 0]]
    e0, e1, e2 = cv.clifford_unit(cv.idx("i", 3), metric, backend=backend)
    return (3 + e0 + e1 * e2) ** -1


def cancellation(backend):
    e0 = cv.clifford_unit(0, [[1]], backend=backend)
    return (1e12 + e0 / 3) * (1 + e0) - 1e12 * (1 + e0)


print("An inverse:", cv.compare_backends(oblique_inverse))

plane = cv.Plane("hyperbolic")
steps = np.linspace(-2, 2, 41)
points = np.array([(u, v) for u in steps for v in steps])
print("A map:", cv.compare_backends(plane.cayley() @ plane.subgroup("N", 1), points))

print("A sum that floats cannot do:", cv.compare_backends(cancellation))
