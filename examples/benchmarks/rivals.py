"""Race rivals that each have a new process, from their first call until they are warm."""

import contextlib
import functools
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from benchmarks.timing import best_of, new_process, timed


@dataclass(frozen=True)
class Rival:
    """One package's way to do a job.

    `prepare(*arguments)` builds the input, untimed. It gives the call to time, and a function that
    turns the call's result into an answer that can be compared.
    """

    name: str
    prepare: Callable
    arguments: tuple
    compiles_slowly: bool = False


@dataclass
class Result:
    """The best seconds of each of a rival's first calls, of their total, and of a warm call."""

    runs: list[list[float]] = field(default_factory=list)
    warm: float | None = None
    answer: Any = None

    def call(self, number):
        return min(run[number - 1] for run in self.runs)

    @property
    def first_calls(self):
        return min(map(sum, self.runs))


def race_from_cold(settings, rivals, first_calls):
    """Give each rival's `Result`, by its name.

    The processes of the last round stay, to take turns at warm calls. A rival that compiles for
    seconds is only in that round: noise matters little to its first call.
    """
    results = {rival.name: Result() for rival in rivals}

    def start(rival, process):
        run = process.submit(_time_first_calls, rival, first_calls).result()
        results[rival.name].runs.append(run)

    for _ in range(settings.processes - 1):
        for rival in rivals:
            if not rival.compiles_slowly:
                with new_process(settings) as process:
                    start(rival, process)

    with contextlib.ExitStack() as stack:
        turns = []
        for rival in rivals:
            process = stack.enter_context(new_process(settings))
            start(rival, process)
            results[rival.name].answer = process.submit(_answer, rival).result()
            turns.append(functools.partial(_take_turn, process, rival))
        for rival, seconds in zip(rivals, best_of(settings.turns, turns), strict=True):
            results[rival.name].warm = seconds
    return results


def _take_turn(process, rival):
    return process.submit(_time_call, rival).result()


# The functions below run in the rival's own process.


@functools.cache
def _prepared(rival):
    return rival.prepare(*rival.arguments)


def _time_call(rival):
    call, _ = _prepared(rival)
    seconds, _ = timed(call)
    return seconds


def _time_first_calls(rival, count):
    return [_time_call(rival) for _ in range(count)]


def _answer(rival):
    call, answer_of = _prepared(rival)
    return answer_of(call())
