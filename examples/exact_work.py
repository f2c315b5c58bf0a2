"""Exact calculations, each done by cayleyviz or by a peer. `benchmark.py` runs them.

Each needs a process of its own, because SymPy remembers what it has done. It gives its time, and
numbers by which the two answers can be compared.

python examples/exact_work.py WORK cayleyviz|peer
"""

import contextlib
import functools
import io
import itertools
import json
import math
import operator
import sys
import time

import numpy as np
import sympy
from sympy.physics.matrices import mgamma

import cayleyviz as cv


def timed(work):
    cv.clifford_unit(0, [[1]])  # loading the backend is no part of the work
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def sampled(expression):
    symbols = sorted(expression.free_symbols, key=str)
    point = {x: sympy.Rational(k * k % 11 + 2, 7) for k, x in enumerate(symbols)}
    return [float(expression.xreplace(point))]


def long_trace(package, count=8):
    """The trace of slashed vectors with symbolic components. The peer only builds the answer."""
    vectors = [sympy.symbols(f"{name}:4") for name in "abcdefgh"[:count]]
    if package == "cayleyviz":
        seconds, trace = timed(lambda: cv.dirac_trace(math.prod(map(cv.dirac_slash, vectors))))
        return seconds, sampled(trace)
    ring, *_ = sympy.ring(sum(vectors, ()), sympy.ZZ)

    def pairings(p=None, *rest):
        dots = (ring(p[0] * q[0] - p[1] * q[1] - p[2] * q[2] - p[3] * q[3]) for q in rest)
        terms = ((-1) ** k * x * pairings(*rest[:k], *rest[k + 1 :]) for k, x in enumerate(dots))
        return sum(terms) if rest else 4

    terms = [
        [int(c), *itertools.compress(ring.symbols, powers)]
        for powers, c in pairings(*vectors).terms()
    ]
    seconds, trace = timed(lambda: sympy.Add(*(sympy.Mul(*term) for term in terms)))
    return seconds, sampled(trace)


def slashes(package, count):
    """The trace of different abstract momenta. The peer only builds the answer, from symbols."""
    momenta = sympy.symbols(f"p:{count}")
    pairs = list(itertools.combinations(range(count), 2))
    if package == "cayleyviz":
        dots = [cv.dot(momenta[i], momenta[j]) for i, j in pairs]
        word = (cv.dirac_slash(p, 4) for p in momenta)
        seconds, trace = timed(lambda: cv.dirac_trace(math.prod(word)))
    else:
        dots = sympy.symbols(f"d:{len(pairs)}")

        def pairings(i=None, *rest):
            for k, j in enumerate(rest):
                for sign, *others in pairings(*rest[:k], *rest[k + 1 :]):
                    yield (-1) ** k * sign, dots[pairs.index((i, j))], *others
            yield from [] if rest else [(4,)]

        terms = list(pairings(*range(count)))
        seconds, trace = timed(lambda: sympy.Add(*(sympy.Mul(*term) for term in terms)))
    values = {
        x: sympy.Integer(1 + (i * j + i + j) % 7) for x, (i, j) in zip(dots, pairs, strict=True)
    }
    return seconds, [float(trace.xreplace(values))]


def ten_slashes(package):
    return slashes(package, 10)


def twelve_slashes(package):
    return slashes(package, 12)


def abstract_compton(package):
    from scattering import compton, k, k2, m, p

    cv.dirac_slash(p, 4)  # nor is loading the traces
    seconds, result = timed(compton)
    return seconds, [float(result.subs({m: 1, cv.dot(p, k): 2, cv.dot(p, k2): 3}))]


def compton_trace(package, mass, p, k, k2):
    """Square the amplitude for an electron p and a photon k, which leaves as k2."""
    if package == "cayleyviz":
        one, trace = 1, cv.dirac_trace
        gammas = [cv.dirac_gamma(cv.varidx(mu, 4)) for mu in range(4)]
    else:
        one, trace = sympy.eye(4), lambda x: sympy.expand(x.trace())
        gammas = list(map(mgamma, range(4)))
    signs, (p, k, k2) = (1, -1, -1, -1), map(sympy.Matrix, (p, k, k2))

    def electron(momentum):
        return sum(map(math.prod, zip(signs, momentum, gammas, strict=True)), mass * one)

    def work():
        s, u = (2 * sum(map(math.prod, zip(signs, p, q, strict=True))) for q in (k, k2))
        first, last = electron(p), electron(p + k - k2)
        direct, crossed, total = electron(p + k) / s, electron(p - k2) / u, 0 * one
        for (a, x), (b, y) in itertools.product(zip(signs, gammas, strict=True), repeat=2):
            there, back = x * direct * y - y * crossed * x, y * direct * x - x * crossed * y
            total += a * b * last * there * first * back
        return trace(total)

    seconds, result = timed(work)
    return seconds, sampled(result)


def compton(package):
    return compton_trace(package, sympy.Symbol("m"), *(sympy.symbols(f"{x}:4") for x in "pkq"))


def compton_at_rest(package):
    """In the centre-of-mass frame, with the tangent of half the scattering angle."""
    m, w, t = sympy.symbols("m omega t", positive=True)
    scattered = [w, w * 2 * t / (1 + t**2), 0, w * (1 - t**2) / (1 + t**2)]
    return compton_trace(package, m, [sympy.sqrt(m**2 + w**2), 0, 0, -w], [w, 0, 0, w], scattered)


def chain_of_circles(package, links=8):
    """Each is the smallest that touches the three before it. The peer is the numeric backend."""
    plane = cv.Plane("elliptic", "symbolic" if package == "cayleyviz" else "numeric")
    chain = [plane.cycle_about(*x) for x in [((0, 0), 1), ((4, 0), 2), ((1, 3), 1)]]

    def work():
        for _ in range(links):
            circles = (x for x in plane.cycles(tangent_to=chain[-3:]) if x.kind == "circle")
            chain.append(min(circles, key=lambda circle: float(circle.radius)))
        return [float(circle.radius) for circle in chain]

    return timed(work)


def complex_word(package):
    """Multiply 20 different maps with complex entries, and apply the product to i."""
    i, plane = sympy.I, cv.Plane("elliptic", "symbolic")
    rows = [[[k + i, 2], [1 - k * i, k + 3 * i]] for k in range(1, 21)]

    def ours():
        return functools.reduce(operator.matmul, map(plane.sl2, rows))(i)

    def theirs():
        a, b, c, d = functools.reduce(lambda g, h: (g * h).expand(), map(sympy.Matrix, rows))
        return sympy.expand_complex((a * i + b) / (c * i + d))

    seconds, image = timed(ours if package == "cayleyviz" else theirs)
    return seconds, [float(part) for part in image.as_real_imag()]


def general_inverse(package):
    """Invert the general element of four dimensions; give one coefficient."""
    symbols = sympy.symbols("x:16", real=True)
    e = cv.clifford_unit(cv.idx("i", 4), np.eye(4, dtype=int))
    words = ([unit for i, unit in enumerate(e) if k >> i & 1] for k in range(16))
    blades = [math.prod(word, start=e[0] ** 0) for word in words]
    x, at = sum(map(operator.mul, symbols, blades)), [k * k % 7 + 1 for k in range(16)]
    signs = [[int(*(a * b).coefficients().values()) for b in blades] for a in blades]
    _, *variables = sympy.ring(symbols, sympy.ZZ)

    def times(p, q):
        return [sum(signs[i][i ^ k] * p[i] * q[i ^ k] for i in range(16)) for k in range(16)]

    start = time.perf_counter()
    if package == "cayleyviz":
        inverse = (x**-1).coefficients()
        seconds = time.perf_counter() - start
        return seconds, [float(inverse[()].xreplace(dict(zip(symbols, at, strict=True))))]
    adjugate = [1] + [0] * 15
    for step in (1, 2, 3):  # the Faddeev-LeVerrier recursion
        adjugate = times(variables, adjugate)
        adjugate[0] -= (4 * adjugate[0]).quo_ground(step)
    determinant = times(variables, adjugate)[0]
    return time.perf_counter() - start, [int(adjugate[0](*at)) / int(determinant(*at))]


def orbit_maps(package):
    """Derive the 27 orbit maps; give their values at one point."""
    from galgebra.ga import Ga

    t, x, y = sympy.symbols("t x y", real=True)

    def with_cayleyviz(sigma):
        plane = cv.Plane(sigma, backend="symbolic")
        for subgroup, view in itertools.product("ANK", ["direct", "cayley", "cayley-alt"]):
            yield (plane.cayley(view) @ plane.subgroup(subgroup, t))([x, y])

    def with_galgebra(sigma):
        ga = Ga("e0 e1", g=[-1, sigma])
        (e0, e1), one = ga.mv(), ga.mv(sympy.S.One)

        def times(g, h):
            return [[r[0] * h[0][j] + r[1] * h[1][j] for j in (0, 1)] for r in g]

        if sigma:
            first = [[one, -e1], [sigma * e1, one]]
            second = times(first, [[one, e0], [e0, one]])
        else:
            first, second = ([[one, -e1 / 2], [sign * e1 / 2, one]] for sign in (-1, 1))
        cos, sin = sympy.cos(t) * one, sympy.sin(t) * e0
        subgroups = [
            [[sympy.exp(t) * one, 0 * one], [0 * one, sympy.exp(-t) * one]],
            [[one, t * e0], [0 * one, one]],
            [[cos, sin], [sin, cos]],
        ]
        for g, view in itertools.product(subgroups, [None, first, second]):
            (a, b), (c, d) = times(view, g) if view else g
            v = x * e0 + y * e1
            yield ((a * v + b) * (c * v + d).inv()).blade_coefs([e0, e1])

    maps_of = with_cayleyviz if package == "cayleyviz" else with_galgebra
    start = time.perf_counter()
    with contextlib.redirect_stdout(io.StringIO()):
        maps = [image for sigma in (-1, 0, 1) for image in maps_of(sigma)]
    seconds = time.perf_counter() - start
    values = [[float(part.subs({t: 0.3, x: 0.7, y: 1.9})) for part in image] for image in maps]
    return seconds, values


if __name__ == "__main__" and sys.argv[1:]:
    print(json.dumps(globals()[sys.argv[1]](sys.argv[2])))
