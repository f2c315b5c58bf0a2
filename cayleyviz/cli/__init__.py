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
    except KeyboardInterrupt:
        commands.complain("interrupted")
        return _INTERRUPTED
    return status


def run() -> NoReturn:
    """Be the whole process: run `main` and exit."""
    # Start-up creates a great many long-lived objects, which the collector would walk again and
    # again, and once more at exit.
    gc.set_threshold(100_000)
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # tidy up as after Ctrl-C
    status = main()
    gc.freeze()
    sys.exit(status)
