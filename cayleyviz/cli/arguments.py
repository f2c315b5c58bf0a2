"""Read the command line as people type it."""

import argparse
import math
import os
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NoReturn

from cayleyviz import __version__
from cayleyviz.backends import BACKENDS
from cayleyviz.errors import InvalidValueError
from cayleyviz.geometry.names import SUBGROUPS, VIEWS, read_geometry, read_name
from cayleyviz.render.atlas import FORMATS, PICTURE_FORMATS, read_formats
from cayleyviz.render.page import LIVE_PAGE
from cayleyviz.sampling.curves import Window

_MINUS_SIGNS = str.maketrans("−–—‐‑", "-----")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InvalidValueError(f"{message} (see {self.prog} --help)")

    def _print_message(self, message: str, file: Any = None) -> None:
        print(message, end="", file=file)  # argparse would swallow a failure to write


def parse_arguments(argv: Sequence[str]) -> argparse.Namespace:
    """Parse and validate everything that can be before any long work."""
    parser = _Parser(
        prog="cayleyviz",
        description="Draw and check how SL(2, R) moves the three planes.",
    )
    parser.add_argument("--version", action="version", version=f"cayleyviz {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    def command(name: str, summary: str) -> Callable[..., Any]:
        return commands.add_parser(name, help=summary, description=summary).add_argument

    backend = {
        "type": _typed(lambda text: read_name(text, BACKENDS, "backend")),
        "default": "numeric",
        "metavar": "NAME",
        "help": "whose values are written: numeric (default) or symbolic",
    }
    add = command("atlas", "draw every figure, write index.html and cross-check the backends")
    add("--out", type=_path, default=Path("atlas"), metavar="DIR", help="folder (default: atlas)")
    add(
        "--format",
        type=_typed(read_formats),
        action="extend",
        metavar="LIST",
        help=f"any of {', '.join(FORMATS)}, with commas between (default: png)",
    )
    add("--backend", **backend)

    add = command("check", "cross-check the backends and verify the paper's claims")
    add("--json", action="store_true", help="print the report as JSON")

    add = command("explore", "write the live page, on which the three planes move")
    add(
        "-o",
        "--out",
        type=_path,
        default=Path(LIVE_PAGE),
        metavar="FILE",
        help=f"(default: {LIVE_PAGE})",
    )

    add = command("plot", "draw the orbits of one subgroup")
    add(
        "geometry", type=_typed(read_geometry), help="elliptic, parabolic or hyperbolic; or e, p, h"
    )
    add("subgroup", type=_typed(_subgroup), help="A, N or K; or a traceless generator a,b,c,d")
    add(
        "--view",
        type=_typed(lambda text: read_name(text, VIEWS, "view")),
        default="direct",
        help="direct (default), cayley or cayley-alt",
    )
    add(
        "--start",
        type=_typed(lambda text: _numbers(text, "U,V")),
        action="append",
        metavar="U,V",
        help="a starting point in the direct plane; may be repeated",
    )
    add(
        "--window",
        type=_typed(lambda text: Window.read(_numbers(text, "UMIN,UMAX,VMIN,VMAX"))),
        metavar="UMIN,UMAX,VMIN,VMAX",
        help="the part of the view to show",
    )
    add(
        "--scale",
        type=_typed(lambda text: _numbers(text, "S")[0]),
        default=0.5,
        metavar="S",
        help="scale of the parabolic Cayley transforms (default: 1/2)",
    )
    add("--backend", **backend)
    add(
        "-o",
        "--out",
        type=_typed(_picture),
        required=True,
        metavar="FILE",
        help=".png, .svg or .pdf",
    )
    return parser.parse_args(_regrouped(argv))


def _regrouped(argv: Sequence[str]) -> list[str]:
    """Join lists that the shell split at a space, and keep a leading minus from being an option."""
    words: list[str] = []
    for word in argv:
        is_option = re.match(r"--|-[a-zA-Z]", word)
        follows_value = words and not re.fullmatch(r"--?[a-zA-Z]+", words[-1])
        if follows_value and not is_option and (words[-1].endswith(",") or word.startswith(",")):
            words[-1] += word
        elif re.match(r"-[\d.]", word):
            words.append(f" {word}")  # argparse takes any word with a space in it for a value
        else:
            words.append(word)
    if words and not words[0].startswith("-"):
        words[0] = words[0].lower()
    return words


def _typed(read: Callable[[str], Any]) -> Callable[[str], Any]:
    """Let argparse pass our own message on."""

    def convert(text: str) -> Any:
        try:
            return read(text)
        except InvalidValueError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return convert


def _numbers(text: str, pattern: str) -> list[float]:
    cleaned = re.sub(r"[()\[\]]", " ", text.translate(_MINUS_SIGNS))
    parts = re.split("[,;]", cleaned) if re.search("[,;]", cleaned) else cleaned.split()
    try:
        numbers = [_number(part) for part in parts]
    except (ValueError, ZeroDivisionError):
        numbers = []
    if len(numbers) != len(pattern.split(",")) or not all(map(math.isfinite, numbers)):
        raise InvalidValueError(f"expected {pattern} as numbers or fractions, got {text.strip()!r}")
    return numbers


def _number(text: str) -> float:
    numerator, slash, denominator = re.sub(r"^\s*([-+])\s*", r"\1", text).partition("/")
    return float(numerator) / float(denominator) if slash else float(numerator)


def _subgroup(text: str) -> Any:
    if not re.search(r"\d", text):
        return read_name(text, SUBGROUPS, "subgroup")
    a, b, c, d = _numbers(text, "a,b,c,d")
    return [[a, b], [c, d]]


def _path(text: str) -> Path:
    return Path(os.path.expanduser(text))


def _picture(text: str) -> Path:
    path = _path(text)
    if path.suffix[1:].lower() not in PICTURE_FORMATS:
        raise InvalidValueError(
            f"expected a file name that ends in .png, .svg or .pdf, got {text!r}"
        )
    return path
