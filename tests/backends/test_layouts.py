"""Our layouts and tables are clifford's own, and cost no compiling."""

import itertools
import pickle

import cayleyviz as cv
from cayleyviz.backends import layouts
from tests.support import run_python, units


def test_small_calls_compile_nothing():
    output = run_python(
        "-c",
        """
import cayleyviz as cv, numpy as np, sys
from numba.core import event
with event.install_recorder("numba:compile") as compiled:
    e0, e1 = cv.Plane("hyperbolic").units
    (2 + e0 + e0 * e1) ** -1
    cv.Plane("elliptic").cayley()(np.ones((10_000, 2)))
print(len(compiled.buffer), "sympy" in sys.modules)
""",
    )
    assert output == "0 False\n"


def test_interpreted_tables_are_cliffords_compiled_ones():
    for signature in [*itertools.product([-1, 0, 1], repeat=3), (1, -1, 0, 1, -1)]:
        layout, ours = layouts.make_layout(signature), layouts.blade_table(signature)
        blades, theirs = layouts.blades_of_layout(layout), layout.gmt.todense()
        for (i, left), (k, right) in itertools.product(enumerate(blades), repeat=2):
            product, sign = ours(left, right)
            assert theirs[i, :, k].tolist() == [sign * (blade == product) for blade in blades]


def test_compiled_code_returns_the_layout_that_it_was_given():
    import numba

    same = numba.njit(lambda x: x)  # as `exp` and the other series do, at less cost
    same(layouts.make_layout((1, 1)).scalar * 1.0)
    for squares, label in [([1, 1], 0), ([4, 9], 0), ([4, 9], 3)]:
        e0, e1 = units(squares, "numeric", rl=label)
        x = 1 + e0 + e0 * e1
        assert cv.from_native(same(x.native)) == x
        assert cv.from_native(pickle.loads(pickle.dumps(x.native))) == x
