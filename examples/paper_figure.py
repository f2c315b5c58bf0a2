"""A figure for a paper: a parabolic K-orbit with its focus and directrix, saved as PDF."""

import matplotlib.pyplot as plt

import cayleyviz as cv

plane = cv.Plane("parabolic")
start = (0, 1 / 3)
parabola = plane.orbit_cycle("K", start)

figure, ax = plt.subplots(figsize=(3.4, 2.9), layout="constrained")  # one column wide
ax.set_title("Focus and directrix of a K-orbit")
cv.plot(plane, "K", ax=ax, starts=[start], window=(-2.5, 2.5, -0.9, 2.6))
cv.plot_cycle(parabola.directrix, ax)
(focus,) = parabola.foci
ax.plot(*focus, "k+")
ax.annotate("focus", focus, xytext=(6, 3), textcoords="offset points", fontsize=8)

figure.savefig("parabola.pdf")
print("wrote parabola.pdf")
