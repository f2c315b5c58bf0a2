"""A Möbius map in three dimensions: wrap the plane z = 0 around the unit sphere."""

import numpy as np

import cayleyviz as cv

e = cv.clifford_unit(cv.idx("i", 3), -np.eye(3), backend="numeric")
cayley = [[1, -e[2]], [-e[2], 1]]

flat = np.random.default_rng(0).normal(size=(100_000, 3)) * [1, 1, 0]
wrapped = cv.clifford_moebius_map(cayley, flat, e)

radii = np.linalg.norm(wrapped, axis=1)
print(f"{len(radii)} points, with radii from {radii.min():.12f} to {radii.max():.12f}")
print("the origin goes to", cv.clifford_moebius_map(cayley, [0, 0, 0], e))
