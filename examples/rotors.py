"""Rotate and interpolate with rotors, in space and in its projective algebra, on both backends."""

import numpy as np
import sympy

import cayleyviz as cv


def between(start, end, t):
    """The rotor that is the fraction t of the way from one to another."""
    return (end * ~start) ** t * start


def turn(backend, t):
    """Take e0 part of the way from a quarter turn about e2 to a quarter turn about e1."""
    e0, e1, e2 = cv.clifford_unit(cv.idx("i", 3), np.eye(3), backend=backend)
    start = (-sympy.pi / 4 * e0 * e1).exp()
    end = (-sympy.pi / 4 * e0 * e2).exp()
    rotor = between(start, end, t)
    return (rotor * e0 * ~rotor).grade(1)


def screw(backend, t):
    """Move the point (1, 0, 0) along a quarter turn about the z axis that rises by 1.

    With e0² = 0, vectors are planes, and a point is the dual of e0 + x e1 + y e2 + z e3.
    """
    e0, e1, e2, e3 = cv.clifford_unit(cv.idx("i", 4), np.diag([0, 1, 1, 1]), backend=backend)
    motor = (-sympy.pi / 4 * e1 * e2 - e0 * e3 / 2).exp()
    part = motor**t
    point = (e0 + e1).dual()
    image = (part * point * ~part).grade(3)
    return -image.dual()  # two duals change a vector's sign


print("half the turn, exactly:", turn("symbolic", 0.5).simplify())
print(f"five steps at once: {turn('numeric', np.linspace(0, 1, 5)):.2f}")
print(f"half the screw: {screw('numeric', 0.5):.3f}")
print(cv.compare_backends(lambda backend: [turn(backend, 0.5), screw(backend, 0.5)]))
