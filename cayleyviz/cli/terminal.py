"""What the commands say on the standard error: complaints and progress."""

import os
import shutil
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TextIO


def complain(message: object) -> None:
    """Print one line on the standard error, if even that can be written."""
    try:
        if sys.stderr is not None:
            print(f"cayleyviz: {message}", file=sys.stderr, flush=True)
    except OSError:
        abandon(sys.stderr)


def abandon(stream: TextIO) -> None:
    """Drop what a broken stream still holds, or Python would fail on it again at exit."""
    with suppress(OSError), open(os.devnull, "w") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())


@contextmanager
def progress() -> Iterator[Callable[[str], None]]:
    """Give a function that shows the current step on one line, if there is a terminal to see it."""
    width = shutil.get_terminal_size().columns - 1

    def show(step: str) -> None:
        if sys.stderr is not None and sys.stderr.isatty():
            print(f"\r{step[:width]:<{width}}\r", end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        show("")
