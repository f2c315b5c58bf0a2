"""Momenta, indices and words that the tests of traces share."""

import math

import sympy as sp

import cayleyviz as cv
from cayleyviz import dirac_slash as slash

D, m, eps = sp.symbols("D m eps")
MOMENTA = a, b, c, d, *_ = sp.symbols("a b c d e f g h i j k l n o p q")


def pair(name, n):
    return cv.varidx(name, n), cv.varidx(name, n, covariant=True)


def slashes(momenta, n=4, rl=0):
    return math.prod(slash(p, n, rl) for p in momenta)
