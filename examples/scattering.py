"""Derive three results of the textbooks in dot products: Klein-Nishina, Bhabha, and muon decay."""

import sympy

import cayleyviz as cv
from cayleyviz import dirac_gamma as gamma
from cayleyviz import dirac_trace as trace
from cayleyviz import dot

mu, nu = cv.varidx("mu", 4), cv.varidx("nu", 4)
lower_mu, lower_nu = mu.toggle_variance(), nu.toggle_variance()
p, p2, k, k2 = sympy.symbols("p p2 k k2")  # momenta
m, s, t, u = sympy.symbols("m s t u")  # the mass, and Mandelstam's variables


def slash(momentum, rl=0):
    return cv.dirac_slash(momentum, 4, rl)


def compton():
    """An electron p and a photon k become p + k - k2 and k2. Give the average |M|²/e⁴."""

    def vertex(first, second):
        direct = first * (slash(p + k) + m) * second / (2 * dot(p, k))
        crossed = second * (slash(p - k2) + m) * first / (2 * dot(p, k2))
        return direct - crossed

    there = vertex(gamma(mu), gamma(nu))
    back = vertex(gamma(lower_nu), gamma(lower_mu))
    squared = trace((slash(p + k - k2) + m) * there * (slash(p) + m) * back) / 4
    on_shell = {dot(p, p): m**2, dot(k, k): 0, dot(k2, k2): 0, dot(k, k2): dot(p, k) - dot(p, k2)}
    return squared.subs(on_shell)


def bhabha():
    """A massless electron p and positron k become p2 and k2, by scattering or by annihilation."""

    def squared(a, b, c, d):
        """One diagram by itself has two fermion lines, and each line has its own label."""
        first = slash(a) * gamma(mu) * slash(b) * gamma(nu)
        second = slash(c, 1) * gamma(lower_mu, 1) * slash(d, 1) * gamma(lower_nu, 1)
        return trace(first * second, [0, 1])

    scattering = squared(p2, p, k, k2) / t**2
    annihilation = squared(k, p, p2, k2) / s**2
    electrons = slash(p2) * gamma(mu) * slash(p) * gamma(nu)
    positrons = slash(k) * gamma(lower_mu) * slash(k2) * gamma(lower_nu)
    interference = -2 * trace(electrons * positrons) / (s * t)
    total = scattering + annihilation + interference
    mandelstam = {dot(p, k): s / 2, dot(p, p2): -t / 2, dot(p, k2): -u / 2}
    mandelstam |= {dot(p2, k2): s / 2, dot(k, k2): -t / 2, dot(k, p2): -u / 2}
    return (total / 4).subs(mandelstam)


def muon_decay():
    """A muon p becomes a neutrino k, an electron p2 and an antineutrino k2. This is |M|²/G²."""

    def current(outgoing, incoming, mu, nu, rl):
        left = 2 * cv.dirac_gammaR(rl)  # a textbook's 1 - γ5, since GiNaC's γ5 has the other sign
        return outgoing * gamma(mu, rl) * left * incoming * gamma(nu, rl) * left

    muon = current(slash(k), slash(p) + m, mu, nu, 0)
    electron = current(slash(p2, 1), slash(k2, 1), lower_mu, lower_nu, 1)
    return trace(muon * electron, [0, 1]) / 4


if __name__ == "__main__":
    # In the electron's rest frame the photon has the energies w and w2, and turns by θ.
    w, w2, theta = sympy.symbols("w w2 theta")
    in_the_lab = compton().subs({dot(p, k): m * w, dot(p, k2): m * w2})
    klein_nishina = 2 * (w2 / w + w / w2 - sympy.sin(theta) ** 2)
    comptons_shift = {w2: w / (1 + w / m * (1 - sympy.cos(theta)))}
    assert sympy.simplify((in_the_lab - klein_nishina).subs(comptons_shift)) == 0
    print("Klein-Nishina:", klein_nishina)

    textbook = 2 * ((s**2 + u**2) / t**2 + 2 * u**2 / (s * t) + (t**2 + u**2) / s**2)
    assert sympy.expand(bhabha() - textbook) == 0
    print("Bhabha:", sympy.expand(bhabha()))

    assert muon_decay() == 64 * dot(p, k2) * dot(k, p2)
    print("Muon decay:", muon_decay())
