"""A GiNaC program that reflects a vector, ported line by line. The C++ is in the comments."""

from sympy import symbols

import cayleyviz as cv

# realsymbol x("x"), y("y");
x, y = symbols("x y", real=True)
# varidx mu(symbol("mu", "\\mu"), 2);
mu = cv.varidx("mu", 2)
# ex e = clifford_unit(mu, diag_matrix(lst{-1, 1}));
e = cv.clifford_unit(mu, cv.diag_matrix([-1, 1]))
# ex e0 = e.subs(mu == 0), e1 = e.subs(mu == 1);
e0, e1 = e.subs(mu == 0), e.subs(mu == 1)
# ex mirror = 2 * e0 + e1, v = lst_to_clifford(lst{x, y}, e);
mirror = 2 * e0 + e1
v = cv.lst_to_clifford([x, y], e)
# ex image = canonicalize_clifford(expand_dummy_sum(-mirror * v * clifford_inverse(mirror), true));
image = cv.canonicalize_clifford(-mirror * v * cv.clifford_inverse(mirror))
# cout << clifford_to_lst(image, e) << endl;
print(cv.clifford_to_lst(image, e))
# cout << clifford_moebius_map(dirac_ONE(), e0, e0, dirac_ONE(), lst{0, 2}, e) << endl;
print(cv.clifford_moebius_map(cv.dirac_ONE(), e0, e0, cv.dirac_ONE(), [0, 2], e))
# cout << latex << e << endl;
print(cv.latex(e))
