"""Move a box from one pose to another along a screw, with motors, and draw it."""

import itertools

import matplotlib.pyplot as plt
import numpy as np
from mpl_toolkits.mplot3d.art3d import Poly3DCollection

import cayleyviz as cv

# With e0² = 0 vectors are planes, a point is the dual of e0 + x e1 + y e2 + z e3, and a rigid
# motion is a rotor, called a motor.
units = cv.clifford_unit(cv.idx("i", 4), np.diag([0, 1, 1, 1]), backend="numeric")
e0, e1, e2, e3 = units


def pose(turn, x, y, z):
    """The motor that turns by a bivector's angle, in its plane, and then shifts."""
    rotation = (-turn / 2).exp()
    translation = (-e0 * (x * e1 + y * e2 + z * e3) / 2).exp()
    return translation * rotation


def moved(motor, points):
    """Apply a motor to points, whose coordinates are on the last axis."""
    x, y, z = np.moveaxis(points, -1, 0)
    point = (e0 + x * e1 + y * e2 + z * e3).dual()
    image = (motor * point * ~motor).grade(3)
    _, *coordinates = cv.clifford_to_lst(-image.dual(), units)  # two duals change a vector's sign
    return np.stack(coordinates, axis=-1)


start = pose(0 * e1 * e2, 0, 0, 0)
end = pose(2.6 * e1 * e2 + 0.7 * e2 * e3, 1, 6, 3)
times = np.linspace(0, 1, 9)
motors = (end / start) ** times * start

corners = np.array(list(itertools.product((-0.45, 0.45), (-0.25, 0.25), (-0.15, 0.15))))
face_corners = [(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)]
faces = corners[face_corners]
centre = np.zeros(3)
path = moved((end / start) ** np.linspace(0, 1, 100) * start, centre)
assert np.allclose(path[[0, -1]], [(0, 0, 0), (1, 6, 3)])

figure = plt.figure(figsize=(5, 4.4))
place = (0.03, 0, 0.86, 1)  # automatic layout cuts off the label z
ax = figure.add_axes(place, projection="3d", elev=25, azim=-20)
ax.plot(*path.T, color="grey", lw=1)
for motor, colour in zip(motors, plt.cm.viridis(times), strict=True):
    ax.add_collection(Poly3DCollection(moved(motor, faces), facecolors=colour, shade=True))
ax.set(xlim=(-1, 4), ylim=(-1, 7), zlim=(-1, 4), aspect="equal", xlabel="x", ylabel="y", zlabel="z")
figure.savefig("rigid-motion.png", dpi=120)
print("halfway, the box is at", moved(motors[4], centre).round(3))
