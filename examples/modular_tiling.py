"""The tiling of the modular group, in the upper half-plane and in the disk."""

import math

import matplotlib.pyplot as plt

import cayleyviz as cv

plane = cv.Plane("elliptic")
shift, turn = plane.sl2([[1, 1], [0, 1]]), plane.sl2([[0, -1], [1, 0]])
to_disk = plane.cayley()

# The edges of the tiles fill whole geodesics: the images of the line u = 1/2. Walk the group
# until they are too small to see in the disk, naming each by its equation's integers.
edges, frontier = {}, [plane.cycle_through(0.5, 0.5 + 1j, math.inf)]
while frontier:
    edge = frontier.pop()
    k, l, _, m = map(round, edge.coefficients)
    name, in_disk = max((k, l, m), (-k, -l, -m)), to_disk(edge)
    if name not in edges and (in_disk.kind == "line" or in_disk.radius > 2e-3):
        edges[name] = edge
        frontier += [shift(edge), shift.inverse()(edge), turn(edge)]
edges = list(edges.values())
print(f"{len(edges):,} geodesics")

figure, (half, disk) = plt.subplots(
    1, 2, figsize=(9, 3.9), width_ratios=[1.7, 1], layout="constrained"
)
half.set_title("The modular group's tiling")
cv.plot_cycle(edges, half, window=(-1.6, 1.6, 0, 1.8), color="#0072b2", linewidth=0.6)
disk.set_title("and its Cayley transform")
cv.plot_cycle(
    to_disk(edges), disk, window=(-1.02, 1.02, -1.02, 1.02), color="#0072b2", linewidth=0.5
)
rim = disk.add_patch(plt.Circle((0, 0), 1, fill=False))
for drawn in disk.collections:
    drawn.set_clip_path(rim)
disk.set_axis_off()
figure.savefig("modular-tiling.png")
