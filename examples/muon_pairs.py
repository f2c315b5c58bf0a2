"""Derive the angular distribution of e⁺e⁻ → μ⁺μ⁻ at high energy, and check it with floats."""

import numpy as np
import sympy

import cayleyviz as cv

mu, nu = cv.varidx("mu", 4), cv.varidx("nu", 4)
lower_mu, lower_nu = mu.toggle_variance(), nu.toggle_variance()


def squared_amplitude(energy, cos, sin, backend):
    """|M|²/e⁴ for massless particles, summed over final spins and averaged over initial ones."""

    def slash(direction):
        return cv.dirac_slash([energy * component for component in direction], backend=backend)

    def gamma(index):
        return cv.dirac_gamma(index, backend=backend)

    def current(first, second, mu, nu):
        return cv.dirac_trace(slash(first) * gamma(mu) * slash(second) * gamma(nu))

    # In the centre-of-mass frame the beams run along z, and the muons leave at an angle θ to it.
    electrons = current([1, 0, 0, -1], [1, 0, 0, 1], mu, nu)
    muons = current([1, sin, 0, cos], [1, -sin, 0, -cos], lower_mu, lower_nu)
    s = (2 * energy) ** 2
    return electrons * muons / (4 * s**2)


E, theta = sympy.symbols("E theta", positive=True)
exact = sympy.simplify(squared_amplitude(E, sympy.cos(theta), sympy.sin(theta), "symbolic"))
print("|M|^2 / e^4 =", exact)

angles = np.linspace(0, np.pi, 181)
floats = squared_amplitude(45.6, np.cos(angles), np.sin(angles), "numeric")
agrees = np.allclose(floats, sympy.lambdify(theta, exact)(angles), rtol=1e-12, atol=0)
print(f"the numeric backend agrees at {len(angles)} angles: {agrees}")
