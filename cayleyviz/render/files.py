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


@contextmanager
def _writing(path: Path) -> Iterator[None]:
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
    """Write beside the file and then rename, so that a failure leaves the old one as it was.

    A link is followed, and the file keeps its permissions.
    """
    data = content.encode() if isinstance(content, str) else content
    with _writing(path.parent):
        path.parent.mkdir(parents=True, exist_ok=True)
    with _writing(path):
        try:
            mode = path.stat().st_mode
        except FileNotFoundError:
            mode = None
        if mode is not None and not stat.S_ISREG(mode):  # a pipe or a device must stay one
            path.write_bytes(data)
            return
        if mode is not None and not (mode & 0o222 and os.access(path, os.W_OK)):
            raise PermissionError(errno.EACCES, "it is write-protected")
        target = path.resolve()
        draft = target.with_name(f".cayleyviz-{uuid.uuid4().hex}.part")
        try:
            draft.write_bytes(data)
            if mode is not None:
                draft.chmod(stat.S_IMODE(mode))
            os.replace(draft, target)
        finally:
            draft.unlink(missing_ok=True)
