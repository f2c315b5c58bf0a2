"""Time calls on a noisy machine.

Rivals take turns, so that a busy moment hurts all alike. The best turn counts, since noise only
ever adds time.
"""

import multiprocessing
import subprocess
import time
import timeit
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial

SECONDS_A_TURN = 0.001


def timed(call):
    """Call once, and give the seconds and the result."""
    start = time.perf_counter()
    result = call()
    return time.perf_counter() - start, result


def best_of(turns, measurements):
    """Give the least seconds that each of some functions reports, when they take turns."""
    rounds = [[measure() for measure in measurements] for _ in range(turns)]
    return [min(seconds) for seconds in zip(*rounds, strict=True)]


def race(settings, *rivals):
    """Give the seconds of one warm call of each rival, which is a function or a `timeit.Timer`."""
    timers = [x if isinstance(x, timeit.Timer) else timeit.Timer(x) for x in rivals]
    return best_of(settings.turns, [_turn_of(timer) for timer in timers])


def _turn_of(timer):
    """Make a function that repeats a call often enough for the clock, and gives the mean."""
    once = min(timer.repeat(repeat=2, number=1))
    calls = max(1, round(SECONDS_A_TURN / once))
    return lambda: timer.timeit(calls) / calls


def new_process(settings):
    """Start an interpreter that has prepared nothing. A quick run makes do with a thread."""
    if settings.quick:
        return ThreadPoolExecutor(1)
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))


def in_new_process(settings, function, *arguments):
    """Call a function in a `new_process`, and give its result."""
    with new_process(settings) as process:
        return process.submit(function, *arguments).result()


def timed_command(*command):
    """Run a program, and give its seconds and what it printed."""
    return timed(partial(subprocess.check_output, command, text=True))


def race_once_each(settings, *rivals):
    """Race functions that give their own seconds and an answer. Give the best of each."""
    rounds = [[rival() for rival in rivals] for _ in range(settings.processes)]
    best = [min(runs, key=lambda run: run[0]) for runs in zip(*rounds, strict=True)]
    seconds, answers = zip(*best, strict=True)
    return seconds, answers
