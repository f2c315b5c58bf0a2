"""Write files whole or not at all."""

import errno
import os
import stat
import tempfile
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from cayleyviz.errors import WriteError

_WRITABLE = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    """Turn a failure of the system into our own one-line error about this path."""
    try:
        yield
    except OSError as error:
        reasons = {FileExistsError: "it is not a folder", IsADirectoryError: "it is a folder"}
        reason = reasons.get(type(error), error.strerror)
        raise WriteError(f"cannot write to {path}: {reason}") from None


def prepare_folder(folder: Path) -> None:
    """Make the folder, and find out now whether it takes files."""
    with _writing(folder):
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()


def write_file(path: Path, content: str | bytes) -> None:
    """Write a file, so that a failure leaves the old one as it was.

    A link is followed, and the file keeps its permissions.
    """
    data = content.encode() if isinstance(content, str) else content
    with _writing(path.parent):
        path.parent.mkdir(parents=True, exist_ok=True)
    with _writing(path):
        mode = _mode_of(path)
        if mode is None:
            _replace(path, data, permissions=None)
        elif not stat.S_ISREG(mode):  # a pipe or a device must stay one
            path.write_bytes(data)
        elif mode & _WRITABLE and os.access(path, os.W_OK):  # to root, `access` allows anything
            _replace(path, data, permissions=stat.S_IMODE(mode))
        else:
            raise PermissionError(errno.EACCES, "it is write-protected")


def _mode_of(path: Path) -> int | None:
    """Give the type and the permissions of a file; None if there is none."""
    try:
        return path.stat().st_mode
    except FileNotFoundError:
        return None


def _replace(path: Path, data: bytes, permissions: int | None) -> None:
    """Write beside the file, and then rename."""
    target = path.resolve()
    draft = target.with_name(f".cayleyviz-{uuid.uuid4().hex}.part")
    try:
        draft.write_bytes(data)
        if permissions is not None:
            draft.chmod(permissions)
        os.replace(draft, target)
    finally:
        draft.unlink(missing_ok=True)
