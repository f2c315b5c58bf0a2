"""Put a symbol in the metric, and get one formula for all three planes."""

from sympy import symbols

import cayleyviz as cv

sigma, u, v = symbols("sigma u v", real=True)
e = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([-1, sigma]))

inverse = cv.clifford_inverse(cv.lst_to_clifford([u, v], e))
print("inverse of a vector:", inverse)
print("in the degenerate algebra:", inverse.subs(sigma, 0))

plane = cv.Plane(sigma, backend="symbolic")
print("field of K:", plane.vector_field("K", [u, v]))
print("(k, l, n, m) of the K-orbit through (0, v):", plane.orbit_cycle("K", (0, v)).coefficients)
