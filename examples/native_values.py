"""Hand a value to clifford or galgebra for something that only they can do, and take it back."""

import math

import sympy

import cayleyviz as cv

e0, e1, e2 = cv.clifford_unit(cv.idx("i", 3), cv.diag_matrix([1, 1, 1]))

bivector = (-math.pi / 4 * e0 * e1).to("numeric")
rotor = cv.from_native(bivector.native.exp())  # clifford's exponential
print("a quarter turn takes e0 to e1:", (rotor * e0.to("numeric") / rotor).isclose(e1))

t = sympy.Symbol("t", real=True)
contraction = (e0 + t * e1).native < (e1 * e2).native  # galgebra's left contraction
print("contraction:", cv.from_native(contraction))
