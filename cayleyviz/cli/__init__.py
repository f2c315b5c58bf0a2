"""The command line: arguments, progress and exit codes."""

import gc
import io
import signal
import sys
from collections.abc import Sequence
from typing import NoReturn

from cayleyviz.cli import commands
from cayleyviz.cli.arguments import parse_arguments
from cayleyviz.cli.terminal import abandon, complain
from cayleyviz.errors import CayleyvizError

_BAD_INPUT = 2
_INTERRUPTED = 130
_BROKEN_PIPE = 141

#: The signals that have come. matplotlib's C code can turn an interrupt into another error.
_signals: list[int] = []


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command, and return one of the exit codes of docs/cli.md."""
    if sys.stdout is None:
        complain("cannot write to the standard output: it is closed")
        return _BAD_INPUT
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # the report has σ and ² in it
    try:
        return _run_command(sys.argv[1:] if argv is None else argv)
    except CayleyvizError as error:
        complain(error)
        return _BAD_INPUT
    except BrokenPipeError:  # as in `cayleyviz check | head`
        abandon(sys.stdout)
        return _BROKEN_PIPE
    except OSError as error:
        abandon(sys.stdout)
        complain(error if error.filename else f"cannot write the output: {error.strerror}")
        return _BAD_INPUT
    except (KeyboardInterrupt, Exception) as error:
        was_interrupted = isinstance(error, KeyboardInterrupt) or len(_signals) > 0
        if not was_interrupted:
            raise
        complain("interrupted")
        return _INTERRUPTED


def _run_command(argv: Sequence[str]) -> int:
    try:
        options = parse_arguments(argv)
        command = getattr(commands, options.command)
        return int(command(options))
    finally:  # also after --help, which exits
        sys.stdout.flush()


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
