"""The command line: arguments, progress and exit codes."""

import gc
import io
import os
import signal
import sys
from collections.abc import Sequence
from typing import NoReturn

from cayleyviz.cli import commands
from cayleyviz.cli.arguments import parse_arguments
from cayleyviz.errors import CayleyvizError

_BAD_INPUT, _INTERRUPTED, _BROKEN_PIPE = 2, 130, 141


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command. Return 0 on success, 1 if a check failed, and 2 for bad input."""
    if isinstance(sys.stdout, io.TextIOWrapper) and sys.stdout.encoding.lower() != "utf-8":
        sys.stdout.reconfigure(errors="backslashreplace")  # the report has σ and ² in it
    try:
        options = parse_arguments(sys.argv[1:] if argv is None else argv)
        by_name = {"atlas": commands.atlas, "check": commands.check, "plot": commands.plot}
        status = by_name[options.command](options)
        sys.stdout.flush()
    except BrokenPipeError:  # as in `cayleyviz check | head`; keep the flush at exit quiet too
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _BROKEN_PIPE
    except CayleyvizError as error:
        print(f"cayleyviz: {error}", file=sys.stderr)
        return _BAD_INPUT
    except KeyboardInterrupt:
        print("cayleyviz: interrupted", file=sys.stderr)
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
