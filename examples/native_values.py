"""Hand a value to clifford or galgebra for something that only they can do, and take it back."""

import sympy

import cayleyviz as cv

e0, e1, e2 = cv.clifford_unit(cv.idx("i", 3), cv.diag_matrix([1, 1, 1]))

plane = (e0 * e1).to("numeric")
vector = (e0 + 2 * e1 + 3 * e2).to("numeric")
projected = plane.native.project(vector.native)
print("clifford can project onto e0 e1:", cv.from_native(projected))

t = sympy.Symbol("t", real=True)
mirrored = (e0 + t * e1).native.reflect_in_blade((e1 * e2).native)
print("galgebra can reflect in e1 e2:", cv.from_native(mirrored))
