"""Race exact calculations. Each has a new process, because SymPy remembers what it has done.

A calculation gives its seconds, and numbers from its answer by which to compare it.
"""

from numpy.testing import assert_allclose

import cayleyviz as cv
from benchmarks.tables import print_comparison
from benchmarks.timing import forked_process, race_once_each


def isolated(settings, calculation, *arguments):
    """Make a function that runs a calculation in a new process."""

    def run():
        with forked_process(settings) as process:
            return process.submit(_with_backend_loaded, calculation, *arguments).result()

    return run


def _with_backend_loaded(calculation, *arguments):
    cv.clifford_unit(0, [[1]])  # loading the backend is no part of the work
    return calculation(*arguments)


def compare(settings, work, ours, peers, rtol=1e-10):
    """Print a row for each of the peers, which is a dictionary of functions by name."""
    times, answers = race_once_each(settings, ours, *peers.values())
    for peer, seconds, answer in zip(peers, times[1:], answers[1:], strict=True):
        assert_allclose(answers[0], answer, rtol=rtol, err_msg=f"{work}, {peer}")
        print_comparison(work, times[0], peer, seconds)
