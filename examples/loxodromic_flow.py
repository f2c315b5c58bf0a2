"""The spirals of a loxodromic map, and a circle that its flow carries along them."""

import matplotlib.pyplot as plt
import numpy as np

import cayleyviz as cv

plane = cv.Plane("elliptic")
# Turn and stretch about 0 and infinity, and then move those two to 1 and -1.
view = plane.sl2([[1, 1], [-1, 1]])
g = view @ plane.sl2([[1.6 * np.exp(1.3j), 0], [0, 1]]) @ view.inverse()
print(f"{g.kind}, with the fixed points {np.round(g.fixed_points, 9).tolist()}")

figure, ax = plt.subplots(figsize=(6.4, 4.6), layout="constrained")
ax.set_title("A loxodromic flow")
cv.plot(plane, g, ax=ax, window=(-2.6, 2.6, -1.75, 1.75), lw=0.8)
times = np.arange(-26, 27) / 4
discs = [(g**t)(plane.cycle_about(0, 0.08)) for t in times]
colours = plt.cm.viridis(np.linspace(0, 1, len(times)))
cv.plot_cycle(discs, ax, facecolor=colours, lw=0.4, zorder=3)
figure.savefig("loxodromic-flow.png")
