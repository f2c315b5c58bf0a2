"""The command line: arguments, progress and exit codes."""

import gc
import io
import signal
import sys
from collections.abc import Sequence
from typing import NoReturn

from cayleyviz.cli import arguments, commands
from cayleyviz.errors import CayleyvizError

_BAD_INPUT, _INTERRUPTED, _BROKEN_PIPE = 2, 130, 141
_signals: list[int] = []  # matplotlib's C code can turn an interrupt into another error


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command. Return 0 on success, 1 if a check failed, and 2 for any other failure."""
    if sys.stdout is None:
        commands.complain("cannot write to the standard output: it is closed")
        return _BAD_INPUT
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # the report has σ and ² in it
    try:
        try:
            options = arguments.parse_arguments(sys.argv[1:] if argv is None else argv)
            status: int = getattr(commands, options.command)(options)
        finally:  # also after --help, which exits
            sys.stdout.flush()
    except CayleyvizError as error:
        commands.complain(error)
        return _BAD_INPUT
    except OSError as error:
        commands.abandon(sys.stdout)
        if isinstance(error, BrokenPipeError):  # as in `cayleyviz check | head`
            return _BROKEN_PIPE
        commands.complain(error if error.filename else f"cannot write the output: {error.strerror}")
        return _BAD_INPUT
    except (KeyboardInterrupt, Exception) as error:
        if isinstance(error, Exception) and not _signals:
            raise
        commands.complain("interrupted")
        return _INTERRUPTED
    return status


def _interrupt(number: int, _: object) -> NoReturn:
    _signals.append(number)
    raise KeyboardInterrupt


def run() -> NoReturn:
    """Be the whole process: run `main` and exit."""
    # Start-up creates a great many long-lived objects, which the collector would walk again and
    # again, and once more at exit.
    gc.set_threshold(100_000)
    signal.signal(signal.SIGTERM, _interrupt)  # tidy up as after Ctrl-C
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, _interrupt)
    status = main()
    gc.freeze()
    sys.exit(status)
