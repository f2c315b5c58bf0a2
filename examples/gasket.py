"""An Apollonian gasket: fill each gap between three touching circles with a fourth."""

import math

import matplotlib.pyplot as plt

import cayleyviz as cv

SMALLEST_PARENT = 9e-4  # the gaps beside smaller circles stay empty

plane = cv.Plane("elliptic")
rim = plane.cycle_about((0, 0), 1)
left = plane.cycle_about((-0.4, 0), 0.6)
right = plane.cycle_about((0.6, 0), 0.4)


def miss(circle, parent):
    """How far two circles are from touching, as a fraction of the first one's radius."""
    radius = -circle.radius if parent is rim else circle.radius  # the rim is touched from inside
    expected = parent.radius + radius
    return abs(math.dist(circle.centre, parent.centre) - expected) / circle.radius


def in_the_gap(parents):
    """Two circles touch these three: one that is there already, and a smaller one in the gap."""
    return min(plane.cycles(tangent_to=parents), key=lambda circle: circle.radius)


circles = [left, right]
worst = 0
first_parents = rim, left, right
waiting = [(circle, first_parents) for circle in plane.cycles(tangent_to=first_parents)]
while waiting:
    circle, parents = waiting.pop()
    circles.append(circle)
    worst = max(worst, *(miss(circle, parent) for parent in parents))
    if circle.radius > SMALLEST_PARENT:
        a, b, c = parents
        for gap in [(circle, c, b), (circle, a, c), (circle, b, a)]:
            waiting.append((in_the_gap(gap), gap))
print(f"{len(circles):,} circles, each touching its parents to {worst:.0e} of its radius")

figure, ax = plt.subplots(figsize=(5, 5), layout="constrained")
cv.plot_cycle(rim, ax, window=(-1.02, 1.02, -1.02, 1.02), color="black")
colours = plt.cm.plasma([-math.log10(circle.radius) / 5 for circle in circles])
widths = [2 * circle.radius**0.3 for circle in circles]
cv.plot_cycle(circles, ax, color=colours, linewidth=widths)
ax.set_title("")
ax.set_axis_off()
figure.savefig("gasket.png")
