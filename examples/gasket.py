"""An Apollonian gasket: fill each gap between three touching circles with a fourth."""

import math

import matplotlib.pyplot as plt

import cayleyviz as cv

plane = cv.Plane("elliptic")
rim = plane.cycle_about((0, 0), 1)
left, right = plane.cycle_about((-0.4, 0), 0.6), plane.cycle_about((0.6, 0), 0.4)


def miss(circle, parent):
    """How far two circles are from touching, as a fraction of the first one's radius."""
    side = -1 if parent is rim else 1
    distance = abs(parent.radius + side * circle.radius)
    return abs(math.dist(circle.centre, parent.centre) - distance) / circle.radius


circles, worst = [left, right], 0
new = [(circle, (rim, left, right)) for circle in plane.cycles(tangent_to=[rim, left, right])]
while new:
    circle, parents = new.pop()
    circles.append(circle)
    worst = max(worst, *(miss(circle, parent) for parent in parents))
    if circle.radius > 9e-4:
        for k in range(3):
            # Two circles touch these three: the parent left out, and a smaller one in the gap.
            three = (circle, parents[k - 1], parents[k - 2])
            new.append((min(plane.cycles(tangent_to=three), key=lambda x: x.radius), three))
print(f"{len(circles):,} circles, each touching its parents to {worst:.0e} of its radius")

figure, ax = plt.subplots(figsize=(5, 5), layout="constrained")
cv.plot_cycle(rim, ax, window=(-1.02, 1.02, -1.02, 1.02), color="black")
colours = plt.cm.plasma([-math.log10(circle.radius) / 5 for circle in circles])
cv.plot_cycle(circles, ax, color=colours, linewidth=[2 * x.radius**0.3 for x in circles])
ax.set_title("")
ax.set_axis_off()
figure.savefig("gasket.png")
