"""Arcs and geodesic polygons."""

import math
import pickle

import numpy as np
import pytest

import cayleyviz as cv
from tests.support import refused


def test_an_arc_holds_its_middle_point(plane):
    arc = plane.arc((-1, 1), (0, 1.5), (1, 1))
    (piece,) = arc.trace().pieces
    assert arc.vertices == [(-1, 1), (1, 1)] == list(map(tuple, piece[[0, -1]]))
    assert arc.cycles == [plane.cycle_through((-1, 1), (0, 1.5), (1, 1))]
    assert all(tuple(x) in arc.cycles[0].to("numeric") for x in piece)
    assert piece[:, 1].min() == 1
    assert pickle.loads(pickle.dumps(arc)) == arc
    rest = plane.arc((0, 1.5), (-1, 1), (1, 1)).trace()
    assert np.vstack(rest.pieces)[:, 1].min() < 1
    with refused(ValueError, "three points"):
        plane.arc(0, 0, 1)


def test_a_path_needs_a_plane_and_a_chain(plane):
    with refused(TypeError, "a Plane"):
        cv.Path("elliptic", [(0, 0), (1, 1), (2, 0)])
    with refused(TypeError, "Plane.arc or Plane.polygon"):
        cv.Path(plane, [0, 1j, 2])


def test_an_image_through_infinity(plane):
    arc = plane.arc((-1, 0), (0, 0), (2, 0))
    image = plane.sl2([[0, -1], [1, 0]])(arc)
    ends = [piece[[0, -1], 0] for piece in image.trace().pieces]
    assert np.ravel(ends) == pytest.approx([1, 3, -3, -0.5])
    assert image.cycles[0].kind == "line"


def test_geodesic_polygons(backend):
    plane = cv.Plane("elliptic", backend)
    ideal = plane.polygon([-1, 1, math.inf])
    assert ideal.vertices == [(-1, 0), (1, 0), math.inf]
    assert ideal.cycles == [
        plane.cycle_about(0, 1),
        plane.cycle(0, 1, 0, 2),
        plane.cycle(0, 1, 0, -2),
    ]
    assert np.vstack(ideal.trace().pieces)[:, 1].min() == 0
    disk, corners = plane.cycle_about(0, 1), [0, 0.5, 0.25 + 0.5j]
    triangle = plane.polygon(corners, disk)
    assert all(side.is_orthogonal(disk) for side in triangle.cycles)
    assert [side.kind for side in triangle.cycles] == ["line", "circle", "line"]
    (piece,) = triangle.trace().pieces
    assert abs(piece @ [1, 1j]).max() < 0.56
    assert pickle.loads(pickle.dumps(ideal)).vertices == ideal.vertices
    for vertices, message in (
        ([1j, -1j, 2j], "one side"),
        ([1j, 1j, 2], "differ"),
        ([1j, 2], "three"),
    ):
        with refused(ValueError, message):
            plane.polygon(vertices)


def test_the_backends_agree_on_a_path():
    def tile(backend):
        plane = cv.Plane("elliptic", backend)
        return plane.cayley()([plane.polygon([1j, 2 + 1j, math.inf])])

    assert cv.compare_backends(tile)
