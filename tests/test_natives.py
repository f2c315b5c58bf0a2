"""The way to clifford and galgebra and back, and what we leave alone on the way."""

import copy
import itertools
import math
import pickle

import numpy as np
import pytest
import sympy as sp

import cayleyviz as cv
from cayleyviz.backends import layouts
from tests.support import refused, run_python, units

clifford = layouts.clifford_module()


def test_compiled_code_returns_the_layout_that_it_was_given():
    import numba

    same = numba.njit(lambda x: x)  # as `exp` and the other series do, at less cost
    same(layouts.make_layout((1, 1)).scalar * 1.0)
    for squares, label in [([1, 1], 0), ([4, 9], 0), ([4, 9], 3)]:
        e0, e1 = units(squares, "numeric", rl=label)
        x = 1 + e0 + e0 * e1
        assert cv.from_native(same(x.native)) == x
        assert cv.from_native(pickle.loads(pickle.dumps(x.native))) == x


@pytest.mark.parametrize("metric", [[4, 9], [49, 0], [[1, 3], [-1, -2]]])
def test_copies_of_clifford_values_keep_their_metric_and_label(metric):
    e0, e1 = units(metric, "numeric", rl=2)
    x = 1 + e0 + 2 * e0 * e1
    assert cv.from_native(copy.deepcopy(x.native)).isclose(x, 1e-15)


def test_a_pickled_native_value_holds_only_plain_data_of_ours():
    e0, _ = units([4, 9], "numeric", rl=1)
    stored = pickle.dumps(e0.native)
    assert b"cayleyviz." not in stored
    assert cv.from_native(pickle.loads(stored)) == e0


@pytest.mark.parametrize(
    ("signature", "order"),
    [
        ([4, -9], [0, 1, 2, 3]),
        ([1, -1], [0, 2, 1, 3]),
        ([2, 0, -3], [7, 4, 2, 1, 0, 6, 3, 5]),
        ([1, -1, 2], [0, 6, 3, 5]),
    ],
)
def test_products_survive_the_way_from_a_foreign_layout(signature, order):
    layout = clifford.Layout(signature, order=clifford.BasisBladeOrder(order))
    table, basis = layout.gmt.todense(), np.eye(len(order))

    def read(values):
        return cv.from_native(layout.MultiVector(values))

    assert np.array_equal(read(basis[0]).get_metric(), np.diag(signature))
    for i, k in itertools.product(range(len(order)), repeat=2):
        assert read(basis[i]) * read(basis[k]) == read(table[i, :, k])


@pytest.mark.parametrize("metric", [[sp.I, 1], [[1 + sp.I, 2], [2, 3]], [sp.I, sp.I]])
def test_native_values_in_a_complex_metric(metric):
    e0, e1 = units(metric)
    x, y = 1 + e0 + e0 * e1, 2 * e0 - e1
    assert cv.from_native(x.native * y.native) == x * y
    ga = x.native.Ga
    assert cv.from_native(ga.i * ga.i_inv) == 1


@pytest.mark.parametrize("metric", [[1, 4], [1, -4], [[1, 2], [2, sp.Symbol("s")]], [1, 0]])
def test_a_native_algebra_is_the_one_that_galgebra_builds(metric):
    ours = units(metric)[0].native.Ga
    theirs = type(ours)("e0 e1", g=ours.g)
    for name in ["e_sq", "detg", "sing_flg", "gsym", "i", "i_inv"]:
        assert str(getattr(ours, name)) == str(getattr(theirs, name))


@pytest.mark.parametrize(
    "imports",
    [
        "from galgebra.printer import Format, tex",
        "import galgebra; Format, tex = galgebra.printer.Format, galgebra.printer.tex",
        "import galgebra.primer; from galgebra import printer as p; Format, tex = p.Format, p.tex",
    ],
)
def test_galgebra_prints_latex_when_it_is_imported_after_us(imports):
    ours = "import cayleyviz as cv, sympy; x = cv.clifford_unit(0, [[1]]).native / 2"
    rest = """
from galgebra.mv import Mv
assert type(x) is Mv
Format()
print(x, sympy.Symbol("alpha"))
import sys
text, sys.stdout = sys.stdout.getvalue(), sys.__stdout__
print(text, end="")
"""
    output = run_python("-c", f"{ours}\n{imports}{rest}")
    assert output.endswith("\\frac{1}{2} \\boldsymbol{e}_{0} \\alpha \n")


def test_a_cold_start_in_many_threads_rebinds_nothing():
    code = """
import builtins, sys, threading, cayleyviz as cv
from concurrent.futures import ThreadPoolExecutor
sys.setswitchinterval(1e-4)
before, done = (builtins.print, sys.stdout), threading.Event()

def work(k):
    backend = ("numeric", "symbolic")[k % 2]
    for square in range(1, 6):
        e0, e1 = cv.clifford_unit(cv.idx("i", 2), [[square, 0], [0, 0]], backend=backend)
        assert cv.from_native(e0.native + e1.native).isclose(e0 + e1)
        assert sys.stdout is before[1]

with ThreadPoolExecutor(6) as pool:
    list(pool.map(work, range(6)))

import clifford._layout
class Watched(type(sys)):
    def __setattr__(self, name, value):
        raise AssertionError(name)
clifford._layout.__class__ = Watched
e0 = cv.clifford_unit(0, cv.diag_matrix([-1, 1, 0, 1]), backend="numeric")
print(e0 * e0 == -1, before == (builtins.print, sys.stdout))
"""
    assert run_python("-c", code) == "True True\n"


@pytest.mark.parametrize(
    "tenth", [np.float32(0.1), np.float16(0.1), np.array(0.1, "f4"), np.longdouble("0.1")]
)
def test_a_float_of_any_width_is_the_decimal_that_it_prints_as(tenth):
    (e0,) = units([1])
    assert str(tenth * e0) == str(e0 * tenth) == "1/10*e0"
    assert np.complex64(0.1 + 0.3j) * e0 == (1 + 3 * sp.I) * e0 / 10
    assert np.float64(math.pi) * e0 == math.pi * e0


def test_a_pattern_is_not_silently_ignored():
    (e0,) = units([1])
    w = sp.Wild("w")
    with refused(ValueError, "x.map"):
        (sp.sin(sp.Symbol("t")) * e0).subs(sp.sin(w), w)
