"""Machine code gives NumPy's bits, and Python or NumPy serves where none can be made."""

import gc
import os

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from cayleyviz.kernels.code import Check
from cayleyviz.kernels.machine_code import _compiler, compile_loop, compile_row
from cayleyviz.kernels.recording import Tape
from cayleyviz.scalars.wide import sqrt, where
from tests.support import run_python

needs_a_compiler = pytest.mark.skipif("NUMBA_DISABLE_JIT" in os.environ, reason="it is turned off")

# Prints a digest of a long array's images, a long single product, and an array of products.
DIGEST = """
import hashlib, math, itertools, numpy as np, cayleyviz as cv
cv.algebra.prepared.USES_TO_RECORD = 1
rng = np.random.default_rng(0)
e = list(cv.clifford_unit(cv.idx("i", 4), np.diag([1, 0.3, -2, 0]), backend="numeric"))
words = [word for k in range(5) for word in itertools.combinations(e, k)]
blades = [math.prod(word, start=e[0] ** 0) for word in words]
x, many = (sum(rng.normal(size=size) * blade for blade in blades) for size in (None, 100_001))
images = cv.Plane("hyperbolic").sl2([[2, 3], [5, 8]])(rng.normal(size=(600_001, 2)))
results = [x * x, 1 / x, x.exp(), (1j + x) * x, many * x]
numbers = [images, *(list(result.coefficients().values()) for result in results)]
print(hashlib.sha256(b"".join(np.array(part).tobytes() for part in numbers)).hexdigest())
"""


@pytest.fixture(params=[4, 8])
def lanes(request, monkeypatch):
    """Any processor can run a loop of either width."""
    monkeypatch.setattr(_compiler(), "lanes", request.param)
    return request.param


def every_kind_of_step(x, y, z):
    return [x * y - z, -(x + 0.1) / y, sqrt(z) + abs(x), where(x < y, z, np.nan), y, 2.5]


def recorded(function, arity):
    tape = Tape(arity)
    return tape.code(function(*tape.inputs))


@needs_a_compiler
@pytest.mark.parametrize("more_rows", [0, 1, 3, 997])
@pytest.mark.parametrize("sources", [(1, 1, 1), (3,), (0, 2), (2, 0)], ids=str)
@pytest.mark.parametrize("targets", [(6,), (1, 2, 3)], ids=str)
def test_a_loop_gives_numpys_bits(lanes, more_rows, sources, targets, rng):
    rows = lanes + more_rows
    inputs = [rng.normal(size=(rows, width) if width else ()) for width in sources]
    columns = [column for x in inputs for column in (x.T if x.ndim else [np.broadcast_to(x, rows)])]
    expected = np.stack(np.broadcast_arrays(*every_kind_of_step(*columns)), axis=-1)
    outputs = [np.full((rows + 1, width), 7.0) for width in targets]

    loop = compile_loop(recorded(every_kind_of_step, 3), sources, targets)
    assert loop(rows, [*inputs, *outputs])
    assert_array_equal(np.hstack(outputs)[:rows], expected)
    assert_array_equal(np.hstack(outputs)[rows], 7.0)


@needs_a_compiler
@pytest.mark.usefixtures("lanes")
@pytest.mark.parametrize("row", range(10))
@pytest.mark.parametrize(
    ("value", "passes"),
    [(0.0, True), (np.nan, True), (1e-200, False), (-1e200, False), (np.inf, False)],
)
def test_a_loop_refuses_an_extreme_input_in_any_row(row, value, passes):
    loop = compile_loop(recorded(lambda x, y: [x * y], 2), (1, 0), (1,))
    column = np.ones(10)
    column[row] = value
    assert loop(10, [column, np.array(2.0), np.empty(10)]) == passes
    assert loop(10, [np.ones(10), np.array(value), np.empty(10)]) == passes


@needs_a_compiler
def test_a_row_gives_numpys_bits_after_its_source_is_freed(rng):
    run = compile_row(recorded(every_kind_of_step, 3), Check.INPUTS)
    gc.collect()
    for row in rng.normal(size=(20, 3)):
        assert_array_equal(run(row.tolist()), every_kind_of_step(*row))


@needs_a_compiler
def test_the_checks_of_a_row():
    code = recorded(lambda x, y: [x * y], 2)
    by_inputs = compile_row(code, Check.INPUTS)
    by_results = compile_row(code, Check.RESULTS)
    assert by_inputs([0.0, 3.0]) == by_results([0.0, 3.0]) == (0.0,)
    assert by_inputs([1e-200, 1e-200]) is None
    assert by_results([1e-200, 1e-200]) == (0.0,)
    for row in ([1e200, 1e200], [np.nan, 1.0]):
        assert by_inputs(row) is None
        assert by_results(row) is None


def test_results_are_the_same_where_nothing_can_be_compiled():
    no_executable_memory = """
import clifford, llvmlite.binding
def refuse(*_):
    raise OSError("cannot allocate executable memory")
llvmlite.binding.check_jit_execution = llvmlite.binding.create_mcjit_compiler = refuse
"""
    compiled = run_python("-c", DIGEST)
    assert run_python("-c", no_executable_memory + DIGEST) == compiled
    assert run_python("-c", DIGEST, env=os.environ | {"NUMBA_DISABLE_JIT": "1"}) == compiled


@needs_a_compiler
def test_compiling_may_be_interrupted_at_each_call_of_llvmlite():
    # LLVM's objects must be freed in the right order, or the process crashes.
    code = """
import contextlib, itertools, sys
from cayleyviz.kernels.machine_code import compile_row
from cayleyviz.kernels.recording import Tape

def interrupt(frame, *_):
    is_our_call = "machine_code" in frame.f_back.f_code.co_filename
    if is_our_call and "llvmlite" in frame.f_code.co_filename and next(calls) == chosen:
        raise KeyboardInterrupt

tape = Tape(2)
x, y = tape.inputs
product = tape.code([x * y])
compile_row(product, None)
for chosen in itertools.count():
    calls = itertools.count()
    with contextlib.suppress(KeyboardInterrupt):
        sys.settrace(interrupt)
        run = compile_row(product, None)
    sys.settrace(None)
    if next(calls) <= chosen:
        break
print(chosen, *run([2.0, 3.0]))
"""
    interrupts, product = run_python("-c", code).split()
    assert int(interrupts) > 10
    assert product == "6.0"
