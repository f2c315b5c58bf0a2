"""Time calls on a noisy machine.

Rivals take turns, so that a busy moment hurts all alike. The best turn counts, since noise only
ever adds time.
"""

import gc
import multiprocessing
import subprocess
import time
import timeit
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial

SECONDS_A_TURN = 0.001
#: The calls that count as the first. They include whatever cayleyviz records or compiles.
FIRST_CALLS = 10
TOO_LONG_TO_REPEAT = 2  # seconds; a busy moment matters little to such a run


def timed(call):
    """Call once, and give the seconds and the result."""
    start = time.perf_counter()
    result = call()
    return time.perf_counter() - start, result


def timed_first_calls(call):
    """Give the seconds of the first calls together, and the last result."""
    seconds, results = timed(lambda: [call() for _ in range(FIRST_CALLS)])
    return seconds, results[-1]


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
    if once < TOO_LONG_TO_REPEAT / 100:  # else a turn is a single call anyway
        once = min(timer.repeat(repeat=FIRST_CALLS, number=1))
    calls = max(1, round(SECONDS_A_TURN / once))
    return lambda: timer.timeit(calls) / calls


def new_process(settings):
    """Start an interpreter that has prepared nothing. A quick run makes do with a thread."""
    if settings.quick:
        return ThreadPoolExecutor(1)
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))


def forked_process(settings):
    """Get a `new_process` a second sooner, where it may begin with the peers imported."""
    if settings.quick or "forkserver" not in multiprocessing.get_all_start_methods():
        return new_process(settings)
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(["clifford", "kingdon", "numpy.testing"])
    # Otherwise some timed call would pay for collecting garbage among all those modules.
    return ProcessPoolExecutor(1, context, initializer=gc.freeze)


def in_new_process(settings, function, *arguments):
    """Call a function in a `new_process`, and give its result."""
    with new_process(settings) as process:
        return process.submit(function, *arguments).result()


def timed_command(*command):
    """Run a program, and give its seconds and what it printed."""
    return timed(partial(subprocess.check_output, command, text=True))


def race_once_each(settings, *rivals):
    """Race functions that give their own seconds and an answer. Give the best of each."""
    first_round = [rival() for rival in rivals]
    best = [seconds for seconds, _ in first_round]
    answers = [answer for _, answer in first_round]
    for _ in range(settings.processes - 1):
        for k, rival in enumerate(rivals):
            if best[k] < TOO_LONG_TO_REPEAT:
                seconds, _ = rival()
                best[k] = min(best[k], seconds)
    return best, answers
