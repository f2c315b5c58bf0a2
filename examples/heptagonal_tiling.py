"""The {7, 3} tiling of the disk: heptagons, three at a corner, each cut into 14 triangles."""

import cmath
import math

import matplotlib.pyplot as plt

import cayleyviz as cv

plane = cv.Plane("elliptic")
disk = plane.cycle_about(0, 1)


def triangles(count):
    """Reflect the triangle with the angles π/7, π/2 and π/3 in its sides, again and again."""
    to_edge = math.acosh(math.cos(math.pi / 3) / math.sin(math.pi / 7))
    to_corner = math.acosh(1 / math.tan(math.pi / 7) / math.tan(math.pi / 3))
    corners = [0, math.tanh(to_edge / 2), cmath.rect(math.tanh(to_corner / 2), math.pi / 7)]
    first, inside = plane.polygon(corners, disk), complex(sum(corners) / 3)
    mirrors = [plane.reflection(side) for side in first.cycles]

    # A tile is named by where its map takes one inner point, and coloured by the map's parity.
    found, seen = [(mirrors[0] ** 0, 0)], set()
    for g, parity in found:
        for h in (g @ mirror for mirror in mirrors):
            z = h(inside)
            name = round(z.real, 7), round(z.imag, 7)
            if len(found) < count and abs(z - inside) > 1e-7 and name not in seen:
                seen.add(name)
                found.append((h, 1 - parity))
    return [g(first) for g, _ in found], [parity for _, parity in found]


def draw(count):
    tiles, parities = triangles(count)
    figure, ax = plt.subplots(figsize=(5.5, 5.5), layout="constrained")
    colours = [("#f6e7c1", "#0b4f79")[parity] for parity in parities]
    cv.plot_cycle(disk, ax, window=(-1.02, 1.02, -1.02, 1.02), facecolor="#819b9d", lw=0)
    cv.plot_cycle(tiles, ax, facecolor=colours, lw=0)
    ax.set_title("The {7, 3} tiling")
    ax.set_axis_off()
    figure.savefig("heptagonal-tiling.png")
    print(f"{len(tiles):,} triangles")
    return figure


if __name__ == "__main__":
    figure = draw(5000)
