"""Use a second core. Loading each backend takes about as long as all that is done with it."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection
from typing import TypeVar

Result = TypeVar("Result")


@contextmanager
def in_background(work: Callable[[], Result]) -> Iterator[Callable[[], Result]]:
    """Start the work, and give a function that returns its result.

    Where there is no safe fork, or the child fails, that function does the work itself. So an
    error is always raised here, with its traceback.
    """
    if not _can_fork():
        yield work
        return
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=_run, args=(work, receiver, sender), daemon=True)
    with suppress(OSError), sender:  # with our end closed, a child that is gone reads as EOF
        child.start()

    def result() -> Result:
        try:
            received: Result = receiver.recv()
        except (EOFError, OSError):
            return work()
        return received

    try:
        yield result
    finally:
        if child.is_alive():
            child.kill()
            child.join()
        receiver.close()


def _can_fork() -> bool:
    """Tell whether a fork is safe, and has a core to run on."""
    return (
        sys.platform == "linux"
        and multiprocessing.parent_process() is None
        and threading.active_count() == 1
        and "numba" not in sys.modules  # its thread pool does not survive a fork
        and len(os.sched_getaffinity(0)) > 1
    )


def _run(work: Callable[[], object], receiver: Connection, sender: Connection) -> None:
    """Be the child: send the result, or end in silence."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    receiver.close()  # or a send would wait for ever once the parent is gone
    with suppress(Exception):
        sender.send(work())
