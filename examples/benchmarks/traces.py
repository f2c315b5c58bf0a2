"""Traces of Dirac matrices, against SymPy, and against GiNaC and FORM where they are at hand."""

import itertools
import json
import math
import shutil
import subprocess
import tempfile
from fractions import Fraction
from functools import partial
from pathlib import Path

import sympy
from sympy.physics.matrices import mgamma

import cayleyviz as cv
import scattering
from benchmarks.exact_timing import compare, isolated
from benchmarks.tables import COMPARISON, start_table
from benchmarks.timing import timed, timed_command

SIGNS = (1, -1, -1, -1)

FORM_COMPTON = """
Vectors p,k,q; Indices a,b; Symbols m,x,y;
Local F = (g_(1,p)+g_(1,k)-g_(1,q)+m)
  * (g_(1,a)*(g_(1,p)+g_(1,k)+m)*g_(1,b)/x - g_(1,b)*(g_(1,p)-g_(1,q)+m)*g_(1,a)/y)
  * (g_(1,p)+m)
  * (g_(1,b)*(g_(1,p)+g_(1,k)+m)*g_(1,a)/x - g_(1,a)*(g_(1,p)-g_(1,q)+m)*g_(1,b)/y) / 16;
tracen,1;
id p.p=m^2; id k.k=0; id q.q=0; id p.k=x; id p.q=y; id k.q=x-y;
"""
FORM_COMPTON_VALUES = "id m=1; id x^m?=2^m; id y^m?=3^m;"


def run(settings):
    start_table("Traces", COMPARISON, "FORM's time is that of its whole process.")
    in_dot_products(settings)
    in_components(settings)


def in_dot_products(settings):
    has_form = shutil.which("form") is not None

    peers = {}
    if settings.ginac_traces:
        peers["GiNaC"] = partial(with_ginac, settings.ginac_traces, "compton")
    if has_form:
        peers["FORM"] = partial(with_form, FORM_COMPTON, FORM_COMPTON_VALUES)
    if peers:
        compare(settings, "Compton scattering in dot products", isolated(settings, compton), peers)

    for count in (6,) if settings.quick else (10, 12):
        peers = {"pairings by hand in SymPy": isolated(settings, sympy_momenta, count)}
        if settings.ginac_traces and count < 12:  # twelve would take it minutes
            peers["GiNaC"] = partial(with_ginac, settings.ginac_traces, str(count))
        if has_form:
            peers["FORM"] = partial(with_form, *form_momenta(count))
        work = f"The trace of {count} abstract momenta"
        compare(settings, work, isolated(settings, our_momenta, count), peers)


def in_components(settings):
    count = 4 if settings.quick else 8
    ours = isolated(settings, our_vectors, count)
    peers = {"pairings by hand in `sympy.ring`": isolated(settings, sympy_vectors, count)}
    compare(settings, f"The trace of {count} slashed vectors, in components", ours, peers)
    if settings.quick:
        return
    for work, kinematics in [
        ("Compton scattering in components", general_frame),
        ("The same in the centre-of-mass frame", centre_of_mass_frame),
    ]:
        ours = isolated(settings, our_compton_in_components, kinematics)
        theirs = isolated(settings, sympy_compton_in_components, kinematics)
        compare(settings, work, ours, {"SymPy's matrices": theirs})


def with_ginac(program, job):
    seconds, (answer,) = json.loads(subprocess.check_output([program, job]))
    return seconds, answer


def with_form(trace, values):
    """Time the trace alone, and run it again with values put in, for an answer to compare."""
    with tempfile.TemporaryDirectory() as folder:

        def run_form(source):
            path = Path(folder, "trace.frm")
            path.write_text(f"{source}\n.end\n")
            return timed_command("form", "-q", "-t", folder, path)

        seconds, _ = run_form(trace)
        _, output = run_form(f"{trace}\n.sort\n{values}\nPrint;")
    _, _, result = output.rpartition("F =")
    number, _, _ = result.partition(";")
    return seconds, float(Fraction("".join(number.split())))


def compton():
    p, k, k2 = scattering.p, scattering.k, scattering.k2
    cv.dirac_slash(p, 4)  # loading the traces is no part of the work
    seconds, result = timed(scattering.compton)
    return seconds, float(result.subs({scattering.m: 1, cv.dot(p, k): 2, cv.dot(p, k2): 3}))


def dot_values(count):
    """Give a number for the product of each pair of momenta, as ginac_traces.cpp does."""
    pairs = itertools.combinations(range(count), 2)
    return {(i, j): sympy.Integer(1 + (i * j + i + j) % 7) for i, j in pairs}


def our_momenta(count):
    momenta = sympy.symbols(f"p:{count}")
    values = {cv.dot(momenta[i], momenta[j]): x for (i, j), x in dot_values(count).items()}
    seconds, trace = timed(lambda: cv.dirac_trace(math.prod(cv.dirac_slash(p, 4) for p in momenta)))
    return seconds, float(trace.xreplace(values))


def sympy_momenta(count):
    dots = {(i, j): sympy.Symbol(f"d{i}_{j}") for i, j in dot_values(count)}
    values = {dots[pair]: x for pair, x in dot_values(count).items()}

    def pairings(positions):
        """Yield each term of the trace as its coefficient and its dot products."""
        if not positions:
            yield 4, ()
            return
        first, *rest = positions
        for k, partner in enumerate(rest):
            for coefficient, factors in pairings(rest[:k] + rest[k + 1 :]):
                yield (-1) ** k * coefficient, (dots[first, partner], *factors)

    def work():
        terms = pairings(range(count))
        return sympy.Add(*(sympy.Mul(coefficient, *factors) for coefficient, factors in terms))

    seconds, trace = timed(work)
    return seconds, float(trace.xreplace(values))


def form_momenta(count):
    """Write the two arguments of `with_form`."""
    names = ",".join(f"p{i}" for i in range(count))
    trace = f"Vectors {names}; Local F = g_(1,{names}); tracen,1;"
    values = "\n".join(f"id p{i}.p{j}={x};" for (i, j), x in dot_values(count).items())
    return trace, values


def sampled(expression):
    """Give the value at one rational point."""
    symbols = sorted(expression.free_symbols, key=str)
    point = {symbol: sympy.Rational(k * k % 11 + 2, 7) for k, symbol in enumerate(symbols)}
    return float(expression.xreplace(point))


def minkowski_product(p, q):
    return sum(sign * x * y for sign, x, y in zip(SIGNS, p, q, strict=True))


def symbolic_vectors(names):
    return [sympy.symbols(f"{name}:4") for name in names]


def our_vectors(count):
    vectors = symbolic_vectors("abcdefgh"[:count])
    seconds, trace = timed(lambda: cv.dirac_trace(math.prod(map(cv.dirac_slash, vectors))))
    return seconds, sampled(trace)


def sympy_vectors(count):
    vectors = symbolic_vectors("abcdefgh"[:count])
    ring, *_ = sympy.ring([x for vector in vectors for x in vector], sympy.ZZ)

    def trace_of(vectors):
        if not vectors:
            return 4
        first, *rest = vectors
        return sum(
            (-1) ** k * minkowski_product(first, partner) * trace_of(rest[:k] + rest[k + 1 :])
            for k, partner in enumerate(rest)
        )

    def work():
        polynomial = trace_of([list(map(ring, vector)) for vector in vectors])
        # No symbol has a higher power than the first, and this is quicker than `as_expr`.
        terms = (
            sympy.Mul(int(coefficient), *itertools.compress(ring.symbols, powers))
            for powers, coefficient in polynomial.terms()
        )
        return sympy.Add(*terms)

    seconds, trace = timed(work)
    return seconds, sampled(trace)


def general_frame():
    """Give the mass, the electron's momentum, and the photon's before and after."""
    return sympy.Symbol("m"), *symbolic_vectors("pkq")


def centre_of_mass_frame():
    """Give what `general_frame` does. t is the tangent of half the scattering angle."""
    m, w, t = sympy.symbols("m omega t", positive=True)
    electron = [sympy.sqrt(m**2 + w**2), 0, 0, -w]
    photon = [w, 0, 0, w]
    scattered = [w, w * 2 * t / (1 + t**2), 0, w * (1 - t**2) / (1 + t**2)]
    return m, electron, photon, scattered


def our_compton_in_components(kinematics):
    gammas = [cv.dirac_gamma(cv.varidx(mu, 4)) for mu in range(4)]
    return timed_compton(kinematics, gammas, 1, cv.dirac_trace)


def sympy_compton_in_components(kinematics):
    gammas = [mgamma(mu) for mu in range(4)]
    return timed_compton(kinematics, gammas, sympy.eye(4), lambda x: sympy.expand(x.trace()))


def timed_compton(kinematics, gammas, one, trace):
    """Square the amplitude for an electron p and a photon k, which leaves as k2."""
    mass, *momenta = kinematics()
    p, k, k2 = map(sympy.Matrix, momenta)
    signed_gammas = list(zip(SIGNS, gammas, strict=True))

    def slash_plus_mass(momentum):
        terms = (sign * x * gamma for x, (sign, gamma) in zip(momentum, signed_gammas, strict=True))
        return sum(terms, mass * one)

    def work():
        incoming = slash_plus_mass(p)
        outgoing = slash_plus_mass(p + k - k2)
        direct = slash_plus_mass(p + k) / (2 * minkowski_product(p, k))
        crossed = slash_plus_mass(p - k2) / (2 * minkowski_product(p, k2))
        total = 0 * one
        for (mu_sign, mu), (nu_sign, nu) in itertools.product(signed_gammas, repeat=2):
            there = mu * direct * nu - nu * crossed * mu
            back = nu * direct * mu - mu * crossed * nu
            total += mu_sign * nu_sign * outgoing * there * incoming * back
        return trace(total)

    seconds, result = timed(work)
    return seconds, sampled(result)
