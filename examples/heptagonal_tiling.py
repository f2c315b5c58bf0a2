"""The {7, 3} tiling of the disk: heptagons, three at a corner, each cut into 14 triangles."""

import cmath
import math

import matplotlib.pyplot as plt

import cayleyviz as cv

plane = cv.Plane("elliptic")
disk = plane.cycle_about(0, 1)


def first_corners():
    """The corners of a triangle with the angles π/7, π/2 and π/3, the first at the centre."""
    to_edge = math.acosh(math.cos(math.pi / 3) / math.sin(math.pi / 7))
    to_corner = math.acosh(1 / math.tan(math.pi / 7) / math.tan(math.pi / 3))
    # A point at the hyperbolic distance d from the centre lies at the radius tanh(d/2).
    return [0, math.tanh(to_edge / 2), cmath.rect(math.tanh(to_corner / 2), math.pi / 7)]


def rounded(z):
    return round(z.real, 7), round(z.imag, 7)


def triangles(count):
    """Reflect the first triangle in its sides, again and again. Tell which tiles are mirrored."""
    corners = first_corners()
    first = plane.polygon(corners, disk)
    mirrors = [plane.reflection(side) for side in first.cycles]

    # Many words of reflections give the same tile, which is known by the image of an inner point.
    inside = complex(sum(corners) / 3)
    seen = {rounded(inside)}
    identity = plane.sl2([[1, 0], [0, 1]])
    found = [(identity, False)]
    for g, is_mirrored in found:  # the list grows meanwhile, so the nearest tiles come first
        for mirror in mirrors:
            neighbour = g @ mirror
            place = rounded(neighbour(inside))
            if len(found) < count and place not in seen:
                seen.add(place)
                found.append((neighbour, not is_mirrored))
    return [(g(first), is_mirrored) for g, is_mirrored in found]


def draw(count):
    tiling = triangles(count)
    tiles = [tile for tile, _ in tiling]
    colours = ["#0b4f79" if is_mirrored else "#f6e7c1" for _, is_mirrored in tiling]
    figure, ax = plt.subplots(figsize=(5.5, 5.5), layout="constrained")
    cv.plot_cycle(disk, ax, window=(-1.02, 1.02, -1.02, 1.02), facecolor="#819b9d", lw=0)
    cv.plot_cycle(tiles, ax, facecolor=colours, lw=0)
    ax.set_title("The {7, 3} tiling")
    ax.set_axis_off()
    figure.savefig("heptagonal-tiling.png")
    print(f"{len(tiles):,} triangles")
    return figure


if __name__ == "__main__":
    figure = draw(5000)
