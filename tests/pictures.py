"""What the tests of pictures and their files share."""

from matplotlib.collections import LineCollection

import cayleyviz as cv

PLOT_COMMAND = ["plot", "e", "N", "--start", "0,1", "-o"]
UNUSUAL_SETTINGS = {
    "text.color": "white",
    "savefig.facecolor": "black",
    "text.usetex": True,
    "font.size": 30,
}
HYPERBOLA = cv.Plane("hyperbolic").cycle(1, 0, 0, -1)


def bulk(ax):
    return [c for c in ax.collections if isinstance(c, LineCollection)][-1]
