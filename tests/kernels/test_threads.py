"""Long arrays are mapped in any thread and in a forked process, on as many threads as allowed."""

import os
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import cayleyviz as cv
from cayleyviz.kernels.rows import blocks
from cayleyviz.kernels.threads import in_threads
from tests.support import run_python

SET_UP = """
import numpy as np, cayleyviz as cv
g = cv.Plane("elliptic").subgroup("N", 2)
def show():
    print(g(np.ones((1_000_000, 2))).mean(axis=0), flush=True)
"""


@pytest.mark.parametrize("first_call", ["", "show()"])
def test_a_thread_that_outlives_the_main_thread(first_call):
    code = f"""{SET_UP}
import threading
{first_call}
def late():
    threading.main_thread().join()
    show()
threading.Thread(target=late).start()
"""
    assert run_python("-c", code) == "[3. 1.]\n" * (2 if first_call else 1)


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_forked_process():
    code = f"""{SET_UP}
import os
show()
if os.fork() == 0:
    show()
    print(g.jacobian(np.ones((1_000_000, 2))).trace(axis1=1, axis2=2).mean(), flush=True)
    os._exit(0)
os.wait()
"""
    assert run_python("-W", "ignore", "-c", code) == "[3. 1.]\n[3. 1.]\n2.0\n"


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_fork_while_another_thread_compiles():
    code = """
import itertools, os, signal, threading, time, numpy as np, cayleyviz as cv
def work(square):
    e = cv.clifford_unit(cv.idx("i", 4), np.diag([square, 1, 1, 1]), backend="numeric")
    x = (1 + e[0]) * (2 + e[1]) * (3 + e[2]) * (4 + e[3])
    return [x * x for _ in range(10)], x * (x * np.ones(9_000))
work(1)
threading.Thread(target=lambda: any(not work(k) for k in itertools.count(3)), daemon=True).start()
for _ in range(5):
    time.sleep(0.03)
    if os.fork() == 0:
        signal.alarm(30)
        os._exit(0 if work(2) else 1)
    print(os.wait()[1], flush=True)
os._exit(0)
"""
    assert run_python("-W", "ignore", "-c", code) == "0\n" * 5


@pytest.mark.parametrize(("allowed", "started"), [("1", 0), ("3", 2)])
def test_numbas_setting_limits_the_threads(allowed, started):
    code = f"""{SET_UP}
import threading
started = []
start = threading.Thread.start
threading.Thread.start = lambda thread: started.append(start(thread))
show()
print(len(started))
"""
    environment = os.environ | {"NUMBA_NUM_THREADS": allowed, "NUMBA_DISABLE_JIT": "0"}
    assert run_python("-c", code, env=environment) == f"[3. 1.]\n{started}\n"


def test_threads_may_make_the_first_call_together(rng):
    e = cv.clifford_unit(cv.idx("i", 4), np.diag([1, 7, -3, 11]), backend="numeric")
    x = cv.lst_to_clifford(rng.normal(size=(20_000, 4)), e)

    def work(_):
        return list(((x + 1) * (x - 2) * x).coefficients().values())

    with ThreadPoolExecutor(4) as pool:
        for result in pool.map(work, range(8)):
            assert_array_equal(result, work(None))


def test_an_error_in_any_block_reaches_the_caller():
    def work(rows):
        if rows.stop == 100:
            raise MemoryError

    with pytest.raises(MemoryError):
        in_threads(work, list(blocks(0, 100, 10)))
