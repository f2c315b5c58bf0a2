"""Indices and metrics for the tests of Dirac matrices."""

import numpy as np

import cayleyviz as cv

mu, nu, rho, sigma = (cv.varidx(name, 4) for name in ("mu", "nu", "rho", "sigma"))
ETA = np.diag([1, -1, -1, -1])
B = [[2, 1, 0, 0], [3, 5, -1, 0], [0, 4, 0, 0], [0, 0, 1, 7]]


def uppers(count, dimension=4):
    return [cv.varidx(name, dimension) for name in "abcdefghijklmnopqrst"[:count]]


def low(index):
    return index.toggle_variance()
