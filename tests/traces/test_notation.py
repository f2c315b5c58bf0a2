"""Words of gammas as text and as LaTeX."""

import sympy as sp

import cayleyviz as cv
from cayleyviz import dirac_gamma as gamma
from cayleyviz import dirac_slash as slash
from cayleyviz import dirac_trace as trace
from tests.traces.support import D, a, b


def test_results_print_as_in_a_book():
    mu, nu = cv.varidx("mu", 4), cv.varidx("nu", 4, covariant=True)
    tensor = trace(slash(a, 4) * gamma(mu) * slash(b, 4) * gamma(nu))
    assert str(tensor) == "4*a.nu*b~mu + 4*a~mu*b.nu - 4*a.b*eta~mu.nu"
    assert (
        cv.latex(tensor)
        == sp.latex(tensor)
        == (
            r"4 a{}^{\mu} b{}_{\nu} + 4 a{}_{\nu} b{}^{\mu} "
            r"- 4 \left(a \cdot b\right) \eta{}^{\mu}{}_{\nu}"
        )
    )
    word = cv.dirac_gamma5() * slash(a + b, 4) * gamma(mu)
    assert str(word) == "gamma5*slash(a + b)*gamma~mu"
    assert cv.latex(word) == r"\gamma_5 ({\not{a}} + {\not{b}}) \gamma{}^{\mu}"
    assert str(cv.canonicalize_clifford(slash(b, D) * slash(a, D))) == "-slash(a)*slash(b) + 2*a.b"
