"""When two indices are the same."""

import sympy as sp

import cayleyviz as cv

mu, nu, rho = (cv.varidx(name, 3) for name in ("mu", "nu", "rho"))


def test_index_equality():
    assert mu == cv.varidx(sp.Symbol("mu"), 3) == mu.toggle_variance().toggle_variance()
    assert mu != nu
    assert mu != mu.toggle_variance()
