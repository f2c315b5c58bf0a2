"""Share blocks of rows among a few threads.

No thread outlasts its call. So nothing is left over in a forked process, and a call works while the
interpreter is shutting down, where a pool would refuse it.
"""

import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from importlib import import_module

_MAX_THREADS = 4  # more would only wait for memory


def in_threads(work: Callable[[slice], None], blocks: Sequence[slice]) -> None:
    """Call `work` with each block, on as many threads as ``NUMBA_NUM_THREADS`` allows."""
    allowed = import_module("numba.core.config").NUMBA_NUM_THREADS
    supply = iter(blocks)
    errors: list[BaseException] = []

    def take_blocks() -> None:
        try:
            for block in supply:
                if errors:
                    return
                work(block)
        except BaseException as error:
            errors.append(error)

    helpers = []
    with suppress(RuntimeError):  # no more threads can start, so this one does the rest
        for _ in range(min(allowed, _MAX_THREADS, len(blocks)) - 1):
            helper = threading.Thread(target=take_blocks)
            helper.start()
            helpers.append(helper)
    take_blocks()
    for helper in helpers:
        helper.join()
    if errors:
        raise errors[0]
