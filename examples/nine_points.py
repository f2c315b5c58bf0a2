"""Prove the nine-point theorem, with symbols for the corners, in two planes, and draw it."""

import matplotlib.pyplot as plt
import sympy

import cayleyviz as cv

a, b, c, d, e, f = sympy.symbols("a b c d e f", real=True)
A, B, C = corners = [(a, b), (c, d), (e, f)]
opposite = [(B, C), (C, A), (A, B)]  # the ends of the side across from each corner
example = {a: -1, b: 0, c: 1, d: 0, e: 0.3, f: 2.6}


def midpoint(p, q):
    return (p[0] + q[0]) / 2, (p[1] + q[1]) / 2


figure, axes = plt.subplots(1, 2, figsize=(8, 4.4), layout="constrained")
for geometry, ax in zip(("elliptic", "hyperbolic"), axes, strict=True):
    plane = cv.Plane(geometry, backend="symbolic")
    # A straight line is a cycle through infinity.
    sides = [plane.cycle_through(p, q, sympy.oo) for p, q in opposite]
    altitudes = [
        plane.cycles(through=[corner, sympy.oo], orthogonal_to=[side])[0]
        for corner, side in zip(corners, sides, strict=True)
    ]
    (orthocentre,) = altitudes[0].intersection(altitudes[1])

    middles = [midpoint(p, q) for p, q in opposite]
    feet = [side.intersection(line)[0] for side, line in zip(sides, altitudes, strict=True)]
    euler_points = [midpoint(corner, orthocentre) for corner in corners]
    cycle = plane.cycle_through(*middles)
    points = middles + feet + euler_points
    on_the_cycle = [point for point in points if point in cycle]
    print(f"{geometry}: {len(on_the_cycle)} points lie on one cycle")

    ax.set_title(f"Nine points in the {geometry} plane")
    cv.plot_cycle(cycle.subs(example), ax, window=(-2.4, 2.4, -1.9, 2.9))
    cv.plot_cycle([line.subs(example) for line in sides], ax, color="black", linewidth=0.8)
    cv.plot_cycle([line.subs(example) for line in altitudes], ax, color="grey", linewidth=0.5)
    us = [u.subs(example) for u, _ in points]
    vs = [v.subs(example) for _, v in points]
    ax.plot(us, vs, "ko", ms=4)
figure.savefig("nine-points.png")
