"""Write files whole or not at all, and show progress."""

import os
import shutil
import sys
import tempfile
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from cayleyviz.errors import InvalidValueError


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        reason = "it is not a folder" if isinstance(error, FileExistsError) else error.strerror
        raise InvalidValueError(f"cannot write to {path}: {reason}") from None


def prepare_folder(folder: Path) -> None:
    """Make the folder, and find out now whether it takes files."""
    with _writing(folder):
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()


def write_file(path: Path, content: str | bytes) -> None:
    """Write beside the file and then rename, so that a failure leaves the old one as it was."""
    draft = path.with_name(f".cayleyviz-{uuid.uuid4().hex}.part")
    with _writing(path):
        try:
            draft.write_bytes(content.encode() if isinstance(content, str) else content)
            os.replace(draft, path)
        finally:
            draft.unlink(missing_ok=True)


@contextmanager
def progress() -> Iterator[Callable[[str], None]]:
    """Give a function that shows the current step on one line, if there is a terminal to see it."""
    width = shutil.get_terminal_size().columns - 1

    def show(step: str) -> None:
        if sys.stderr.isatty():
            print(f"\r{step[:width]:<{width}}\r", end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        show("")
