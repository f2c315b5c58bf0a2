"""Planes, Möbius maps and cycles, for either backend."""

from cayleyviz.geometry.cycle import Cycle, conic_rows
from cayleyviz.geometry.moebius import Moebius, make_moebius, matrix_and_arrays
from cayleyviz.geometry.names import GEOMETRIES, SUBGROUPS, VIEWS
from cayleyviz.geometry.numbers import algebra_of_plane
from cayleyviz.geometry.path import Path
from cayleyviz.geometry.plane import HALF, Plane, generator_of
from cayleyviz.geometry.points import as_rows
