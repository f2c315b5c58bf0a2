"""Importing galgebra changes nothing that the user did not ask for."""

import pytest

from tests.support import run_python


def test_galgebra_is_silent_and_leaves_print_and_repr_alone():
    output = run_python(
        "-c",
        """
import builtins, sympy, cayleyviz as cv
before = builtins.print, sympy.Basic.__repr__, sympy.Matrix.__repr__
e0, e1 = cv.clifford_unit(cv.idx("i", 2), [[-1, 0], [0, 0]])
native = (e0 * e1).native
assert before == (builtins.print, sympy.Basic.__repr__, sympy.Matrix.__repr__)
print(native)
""",
    )
    assert output == "e0^e1\n"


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
