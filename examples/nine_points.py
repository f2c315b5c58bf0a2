"""Prove the nine-point theorem, with symbols for the corners, in two planes, and draw it."""

import matplotlib.pyplot as plt
import sympy

import cayleyviz as cv

symbols = sympy.symbols("a b c d e f", real=True)
corners = [symbols[:2], symbols[2:4], symbols[4:]]
example = dict(zip(symbols, [-1, 0, 1, 0, 0.3, 2.6], strict=True))


def midpoint(p, q):
    return (p[0] + q[0]) / 2, (p[1] + q[1]) / 2


figure, axes = plt.subplots(1, 2, figsize=(8, 4.4), layout="constrained")
for geometry, ax in zip(("elliptic", "hyperbolic"), axes, strict=True):
    plane = cv.Plane(geometry, backend="symbolic")
    opposite = [(corners[k - 2], corners[k - 1]) for k in range(3)]
    sides = [plane.cycle_through(p, q, sympy.oo) for p, q in opposite]
    altitudes = [
        plane.cycles(through=[corner, sympy.oo], orthogonal_to=[side])[0]
        for corner, side in zip(corners, sides, strict=True)
    ]
    (orthocentre,) = altitudes[0].intersection(altitudes[1])

    points = [midpoint(p, q) for p, q in opposite]
    points += [side.intersection(line)[0] for side, line in zip(sides, altitudes, strict=True)]
    points += [midpoint(corner, orthocentre) for corner in corners]
    cycle = plane.cycle_through(*points[:3])
    print(f"{geometry}: {sum(point in cycle for point in points)} points lie on one cycle")

    ax.set_title(f"Nine points in the {geometry} plane")
    cv.plot_cycle(cycle.subs(example), ax, window=(-2.4, 2.4, -1.9, 2.9))
    cv.plot_cycle([line.subs(example) for line in sides], ax, color="black", linewidth=0.8)
    cv.plot_cycle([line.subs(example) for line in altitudes], ax, color="grey", linewidth=0.5)
    ax.plot(*zip(*((u.subs(example), v.subs(example)) for u, v in points), strict=True), "ko", ms=4)
figure.savefig("nine-points.png")
