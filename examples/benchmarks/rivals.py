"""Race rivals that each have a new process, from their first call until they are warm."""

import contextlib
import functools
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from benchmarks.timing import TOO_LONG_TO_REPEAT, best_of, timed


@dataclass(frozen=True)
class Rival:
    """One package's way to do a job.

    `prepare(*arguments)` builds the input, untimed. It gives the call to time, and a function that
    turns the call's result into an answer that can be compared.
    """

    name: str
    prepare: Callable
    arguments: tuple


@dataclass
class Result:
    """The seconds of the first calls in each process and of the best warm call, and the answer."""

    runs: list[list[float]]
    warm: float
    answer: Any

    def call(self, number):
        """Give the best time of the first call, of the second, and so on."""
        return min(run[number - 1] for run in self.runs)

    @property
    def first_calls(self):
        """The best total of the first calls."""
        return min(map(sum, self.runs))


def race_from_cold(settings, rivals, first_calls, start_process):
    """Give each rival's `Result`, by its name."""
    results = {}

    # The first round's processes stay, to take turns at warm calls.
    with contextlib.ExitStack() as stack:
        processes = {rival: stack.enter_context(start_process(settings)) for rival in rivals}
        runs = {
            rival: process.submit(_time_first_calls, rival, first_calls).result()
            for rival, process in processes.items()
        }
        turns = [functools.partial(_take_turn, processes[rival], rival) for rival in rivals]
        for rival, warm in zip(rivals, best_of(settings.turns, turns), strict=True):
            answer = processes[rival].submit(_answer, rival).result()
            results[rival.name] = Result([runs[rival]], warm, answer)

    for _ in range(settings.processes - 1):
        for rival in rivals:
            result = results[rival.name]
            if result.first_calls < TOO_LONG_TO_REPEAT:
                with start_process(settings) as process:
                    run = process.submit(_time_first_calls, rival, first_calls).result()
                result.runs.append(run)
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
