"""What a map takes, gives back and refuses."""

import pickle

import numpy as np
import pytest

import cayleyviz as cv
from tests.support import ELLIPTIC, refused


def test_a_map_gives_back_what_it_was_given(plane):
    g = plane.sl2([[2, 0.5j], [1, 1]])
    for h in (g, pickle.loads(pickle.dumps(g)), g.to("symbolic").to("numeric")):
        assert [list(map(complex, row)) for row in h.coefficients] == [[2, 0.5j], [1, 1]]
    assert plane.sl2((g @ g).coefficients) == g @ g
    assert plane.subgroup("N", [1, 2]).coefficients[0][1].tolist() == [1, 2]


def test_what_the_first_release_took_keeps_its_meaning():
    g = ELLIPTIC.sl2([[2, 1], [1, 1]])
    with pytest.warns(UserWarning, match="one point"):
        assert g([1 + 0j, 2 + 0j]) == g([1, 2])
    assert ELLIPTIC.sl2([[2e10, 0], [0, 3e10]]).matrix == [[2e10, 0], [0, 3e10]]
    assert ELLIPTIC.sl2([[10**9 + 1 + 0j, 10**9], [10**9, 10**9 - 1]]).jacobian(0)[0][0] < 0


@pytest.mark.parametrize(
    ("call", "kind", "message"),
    [
        (lambda p: p.cayley()([1, 2, 3]), ValueError, r"point \(u, v\)"),
        (lambda p: p.cayley()(np.ones((2, 3))), ValueError, "shape"),
        (lambda p: p.cayley()([[1, 2], [3]]), ValueError, "equal length"),
        (lambda p: p.subgroup("N", np.ones(3))(np.ones((2, 2))), ValueError, "broadcast"),
        (lambda p: p.cayley() @ cv.Plane("parabolic").cayley(), ValueError, "parabolic"),
        (lambda p: cv.Moebius(p, [[1, 1], [0, 1]]), ValueError, "maps the plane to itself"),
        (lambda p: cv.Moebius("elliptic", [[1, 0], [0, 1]]), TypeError, "a Plane"),
        (lambda p: p.cayley().iwasawa(), ValueError, "real matrix"),
        (lambda p: p.sl2([[1, 0], [0, -1]]).iwasawa(), ValueError, "positive determinant"),
        (lambda p: cv.compare_backends(p.cayley()), TypeError, "a map and points"),
    ],
)
def test_bad_input_is_refused(call, kind, message, backend):
    plane = cv.Plane("elliptic", backend)
    with refused(kind, message):
        call(plane)
