"""Read the command line as people type it."""

import argparse
import cmath
import os
import re
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NoReturn

from cayleyviz import __version__
from cayleyviz.errors import InvalidValueError, wrong_value
from cayleyviz.geometry.names import read_backend, read_geometry, read_subgroup, read_view
from cayleyviz.render import atlas, live, page
from cayleyviz.sampling.curves import Window

_SPELLING = "write lists and decimals like --format png,svg or --window -1.5,1.5,0,3"
_MINUS_SIGNS = str.maketrans("−–—‐‑", "-----")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        if re.search("unrecognized arguments: ( |[^-])|numbers or fractions", message):
            message += f"; {_SPELLING}"
        raise InvalidValueError(f"{message} (see {self.prog} --help)")

    def _print_message(self, message: str, file: Any = None) -> None:
        print(message, end="", file=file)  # argparse would swallow a failure to write


def parse_arguments(argv: Sequence[str]) -> argparse.Namespace:
    """Parse and validate everything that can be before any long work."""
    parser = _Parser("cayleyviz", description="Draw and check how SL(2, R) moves the three planes.")
    parser.add_argument("--version", action="version", version=f"cayleyviz {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    whose = "whose values are written: numeric (default) or symbolic"

    def command(name: str, summary: str) -> Callable[..., None]:
        return partial(_add, commands.add_parser(name, help=summary, description=summary))

    add = command("atlas", "draw every figure, write index.html and cross-check the backends")
    text = "folder (default: atlas)"
    add("--out", lambda x: Path(os.path.expanduser(x)), "DIR", text, default="atlas")
    text = f"any of {', '.join(atlas.FORMATS)}, with commas between (default: png)"
    add("--format", atlas.read_formats, "LIST", text, action="extend")
    add("--backend", read_backend, "NAME", whose, default="numeric")

    add = command("check", "cross-check the backends and verify the paper's claims")
    add("--json", None, None, "print the report as JSON", action="store_true")

    add = command("explore", "write the live page, on which the three planes move")
    add("-o --out", live.file_at, "FILE", f"(default: {page.LIVE_PAGE})", default=page.LIVE_PAGE)

    add = command("plot", "draw the orbits of one subgroup")
    add("geometry", read_geometry, None, "elliptic, parabolic or hyperbolic; or e, p, h")
    add("subgroup", _subgroup, None, "A, N or K; or a traceless generator, such as 1+i,0,1,-1-i")
    add("--view", read_view, None, "direct (default), cayley or cayley-alt", default="direct")
    text = "a starting point in the direct plane; may be repeated"
    add("--start", lambda x: _numbers(x, "U,V"), "U,V", text, action="append")
    edges, text = "UMIN,UMAX,VMIN,VMAX", "the part of the view to show"
    add("--window", lambda x: Window.read(_numbers(x, edges)), edges, text)
    text = "scale of the parabolic Cayley transforms (default: 1/2)"
    add("--scale", lambda x: _numbers(x, "S")[0], "S", text, default=0.5)
    add("--backend", read_backend, "NAME", whose, default="numeric")
    add("-o --out", _picture, "FILE", ".png, .svg or .pdf", required=True)
    return parser.parse_args(_regrouped(argv))


def _regrouped(argv: Sequence[str]) -> list[str]:
    """Join lists that the shell split at a space, and keep a leading minus from being an option."""
    words: list[str] = []
    for word in argv:
        is_option = re.match(r"--|-[a-hk-zA-Z]", word)
        follows_value = words and not re.fullmatch(r"--?[a-zA-Z]+", words[-1])
        if follows_value and not is_option and (words[-1].endswith(",") or word.startswith(",")):
            words[-1] += word
        elif re.match(r"-[\d.ij]", word):
            words.append(f" {word}")  # argparse takes any word with a space in it for a value
        else:
            words.append(word)
    if words and not words[0].startswith("-"):
        words[0] = words[0].lower()
    return words


def _add(parser: Any, names: str, read: Any, metavar: Any, text: str, **options: Any) -> None:
    """Add an argument, whose reader's own message argparse is to pass on."""

    def convert(word: str) -> Any:
        try:
            return read(word)
        except InvalidValueError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    options |= {"type": convert, "metavar": metavar} if read else {}
    parser.add_argument(*names.split(), help=text, **options)


def _numbers(text: str, pattern: str, kind: Any = float) -> list[Any]:
    cleaned = re.sub(r"[()\[\]]", " ", text.translate(_MINUS_SIGNS))
    parts = re.split("[,;]", cleaned) if re.search("[,;]", cleaned) else cleaned.split()
    try:
        numbers = [_number(part, kind) for part in parts]
    except (ValueError, ZeroDivisionError):
        numbers = []
    if len(numbers) != len(pattern.split(",")) or not all(map(cmath.isfinite, numbers)):
        raise InvalidValueError(f"expected {pattern} as numbers or fractions, got {text.strip()!r}")
    return numbers


def _number(text: str, kind: Any) -> Any:
    top, slash, bottom = re.sub(r"\s*([-+])\s*", r"\1", text).replace("i", "j").partition("/")
    if slash and re.search(r"[\dj][-+]", top):
        raise ValueError  # 1+i/2 is no (1+i)/2
    return kind(top) / float(bottom) if slash else kind(top)


def _subgroup(text: str) -> Any:
    if not re.search(r"[\d,]", text):
        return read_subgroup(text)
    a, b, c, d = (z if z.imag else z.real for z in _numbers(text, "a,b,c,d", complex))
    return [[a, b], [c, d]]


def _picture(text: str) -> Path:
    if os.path.splitext(text)[1][1:].lower() not in atlas.PICTURE_FORMATS:
        raise wrong_value("a file name that ends in .png, .svg or .pdf", text)
    return Path(os.path.expanduser(text))
