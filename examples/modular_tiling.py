"""The tiling of the modular group, in the upper half-plane and in the disk."""

import math

import matplotlib.pyplot as plt

import cayleyviz as cv

plane = cv.Plane("elliptic")
half_tile = plane.polygon([1j, (1 + 3**0.5 * 1j) / 2, math.inf])


def modular_matrices(limit):
    """Yield the integer matrices of determinant 1 whose entries are no larger than the limit."""
    entries = range(-limit, limit + 1)
    rows = [(a, b) for a in entries for b in entries if math.gcd(a, b) == 1]
    for a, b in rows:
        if (a, b) < (0, 0):  # a matrix and its negative are the same map
            continue
        for c, d in rows:
            if a * d - b * c == 1:
                yield [(a, b), (c, d)]


# The larger a matrix's entries are, the smaller is its tile in the disk.
tiles = [plane.sl2(matrix)(half_tile) for matrix in modular_matrices(30)]
print(f"{len(tiles):,} triangles")

figure, (half, disk) = plt.subplots(1, 2, figsize=(9, 3.9), width_ratios=[1.7, 1])
figure.set_layout_engine("constrained")
blue = "#0b4f79"
cv.plot_cycle(tiles, half, window=(-1.6, 1.6, 0, 1.8), facecolor=blue, linewidth=0)
cv.plot_cycle(plane.cycle_about(0, 1), disk, window=(-1.02, 1.02, -1.02, 1.02), color="grey")
cv.plot_cycle(plane.cayley()(tiles), disk, facecolor=blue, linewidth=0)
half.set_title("The modular group's tiling")
disk.set_title("and its Cayley transform")
disk.set_axis_off()
figure.savefig("modular-tiling.png")
