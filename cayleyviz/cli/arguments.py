"""The commands' arguments, and the parser that reads them."""

import argparse
import re
from collections.abc import Callable, Sequence
from typing import Any, NoReturn

from cayleyviz import __version__
from cayleyviz.backends.registry import BACKENDS, NUMERIC
from cayleyviz.cli import values
from cayleyviz.errors import InvalidValueError
from cayleyviz.geometry.names import read_backend, read_geometry, read_view
from cayleyviz.render.atlas import FORMATS, read_formats
from cayleyviz.render.live import file_at
from cayleyviz.render.page import LIVE_PAGE

_SPELLING = "write lists and decimals like --format png,svg or --window -1.5,1.5,0,3"
#: The complaints that a list with spaces, or a decimal with a comma, leads to.
_MISSPELT_LIST = re.compile("unrecognized arguments: ( |[^-])|numbers or fractions")

_OPTION_START = re.compile(r"--|-[a-hk-zA-Z]")  # -i and -j are numbers
_WHOLE_OPTION = re.compile(r"--?[a-zA-Z]+")
_NEGATIVE_START = re.compile(r"-[\d.ij]")


class _Parser(argparse.ArgumentParser):
    """Raises what argparse would print or swallow."""

    def error(self, message: str) -> NoReturn:
        if _MISSPELT_LIST.search(message):
            message += f"; {_SPELLING}"
        raise InvalidValueError(f"{message} (see {self.prog} --help)")

    def _print_message(self, message: str, file: Any = None) -> None:
        print(message, end="", file=file)  # argparse would swallow a failure to write


def parse_arguments(argv: Sequence[str]) -> argparse.Namespace:
    """Parse and validate everything that can be before any long work."""
    parser = _Parser("cayleyviz", description="Draw and check how SL(2, R) moves the three planes.")
    parser.add_argument("--version", action="version", version=f"cayleyviz {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    def command(name: str, summary: str) -> _Parser:
        return commands.add_parser(name, help=summary, description=summary)

    _atlas(command("atlas", "draw every figure, write index.html and cross-check the backends"))
    _check(command("check", "cross-check the backends and verify the paper's claims"))
    _explore(command("explore", "write the live page, on which the three planes move"))
    _plot(command("plot", "draw the orbits of one subgroup"))
    return parser.parse_args(_regrouped(argv))


def _atlas(parser: _Parser) -> None:
    parser.add_argument(
        "--out",
        type=values.read_path,
        default="atlas",
        metavar="DIR",
        help="folder (default: atlas)",
    )
    parser.add_argument(
        "--format",
        type=_explaining(read_formats),
        action="extend",
        metavar="LIST",
        help=f"any of {', '.join(FORMATS)}, with commas between (default: png)",
    )
    _backend_option(parser)


def _check(parser: _Parser) -> None:
    parser.add_argument("--json", action="store_true", help="print the report as JSON")


def _explore(parser: _Parser) -> None:
    parser.add_argument(
        "-o",
        "--out",
        type=file_at,
        default=LIVE_PAGE,
        metavar="FILE",
        help=f"(default: {LIVE_PAGE})",
    )


def _plot(parser: _Parser) -> None:
    parser.add_argument(
        "geometry",
        type=_explaining(read_geometry),
        help="elliptic, parabolic or hyperbolic; or e, p, h",
    )
    parser.add_argument(
        "subgroup",
        type=_explaining(values.read_subgroup_or_generator),
        help="A, N or K; or a traceless generator, such as 1+i,0,1,-1-i",
    )
    parser.add_argument(
        "--view",
        type=_explaining(read_view),
        default="direct",
        help="direct (default), cayley or cayley-alt",
    )
    parser.add_argument(
        "--start",
        type=_explaining(values.read_point),
        action="append",
        metavar=values.POINT,
        help="a starting point in the direct plane; may be repeated",
    )
    parser.add_argument(
        "--window",
        type=_explaining(values.read_window),
        metavar=values.WINDOW,
        help="the part of the view to show",
    )
    parser.add_argument(
        "--scale",
        type=_explaining(values.read_scale),
        default=0.5,
        metavar=values.SCALE,
        help="scale of the parabolic Cayley transforms (default: 1/2)",
    )
    _backend_option(parser)
    parser.add_argument(
        "-o",
        "--out",
        type=_explaining(values.read_picture_path),
        required=True,
        metavar="FILE",
        help=values.picture_suffixes(),
    )


def _backend_option(parser: _Parser) -> None:
    names = [f"{name} (default)" if name == NUMERIC else name for name in BACKENDS]
    parser.add_argument(
        "--backend",
        type=_explaining(read_backend),
        default=NUMERIC,
        metavar="NAME",
        help=f"whose values are written: {values.one_of(names)}",
    )


def _explaining(read: Callable[[str], object]) -> Callable[[str], object]:
    """Make argparse pass on a reader's own message, in place of "invalid value"."""

    def convert(word: str) -> object:
        try:
            return read(word)
        except InvalidValueError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return convert


def _regrouped(argv: Sequence[str]) -> list[str]:
    """Join lists that the shell split at a space, and keep a leading minus from being an option."""
    words: list[str] = []
    for word in argv:
        if words and _continues_list(words[-1], word):
            words[-1] += word
        elif _NEGATIVE_START.match(word):
            words.append(f" {word}")  # argparse takes any word with a space in it for a value
        else:
            words.append(word)
    if words and not words[0].startswith("-"):
        words[0] = words[0].lower()  # the command
    return words


def _continues_list(previous: str, word: str) -> bool:
    if _WHOLE_OPTION.fullmatch(previous) or _OPTION_START.match(word):
        return False
    return previous.endswith(",") or word.startswith(",")
