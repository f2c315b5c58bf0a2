"""Check your own computation on both backends, and see what a disagreement looks like."""

import numpy as np

import cayleyviz as cv


def oblique_inverse(backend):
    e0, e1, e2 = cv.clifford_unit(
        cv.idx("i", 3), [[1, 2, 0], [0, -1, 1], [0, 0, 0]], backend=backend
    )
    return (3 + e0 + e1 * e2) ** -1


def cancellation(backend):
    e0 = cv.clifford_unit(0, [[1]], backend=backend)
    return (1e12 + e0 / 3) * (1 + e0) - 1e12 * (1 + e0)


print("An inverse:", cv.compare_backends(oblique_inverse))

plane = cv.Plane("hyperbolic")
points = np.mgrid[-2:2:41j, -2:2:41j].reshape(2, -1).T
print("A map:", cv.compare_backends(plane.cayley() @ plane.subgroup("N", 1), points))

print("A sum that floats cannot do:", cv.compare_backends(cancellation))
