"""Read numbers, lists and paths as people type them."""

import cmath
import os
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from cayleyviz.errors import InvalidValueError, wrong_value
from cayleyviz.geometry.names import read_subgroup
from cayleyviz.render.atlas import PICTURE_FORMATS
from cayleyviz.sampling.curves import Window

#: How the help and the messages show each list.
POINT = "U,V"
WINDOW = "UMIN,UMAX,VMIN,VMAX"
SCALE = "S"

_MINUS_SIGNS = str.maketrans("−–—‐‑", "-----")


def read_point(text: str) -> list[float]:
    """Read ``u,v``."""
    return _numbers(text, POINT)


def read_window(text: str) -> Window:
    """Read the four edges of a window."""
    return Window.read(_numbers(text, WINDOW))


def read_scale(text: str) -> float:
    """Read one number."""
    (scale,) = _numbers(text, SCALE)
    return float(scale)


def read_subgroup_or_generator(text: str) -> str | list[list[complex]]:
    """Read the name of a subgroup, or the four entries of a generator."""
    if not re.search(r"[\d,]", text):
        return read_subgroup(text)
    entries = _numbers(text, "a,b,c,d", complex)
    a, b, c, d = (z.real if z.imag == 0 else z for z in entries)
    return [[a, b], [c, d]]


def read_path(text: str) -> Path:
    """Read a path that may start with ``~``."""
    return Path(os.path.expanduser(text))


def read_picture_path(text: str) -> Path:
    """Read the path of a picture, whose suffix tells its format."""
    _, suffix = os.path.splitext(text)
    if suffix.removeprefix(".").lower() not in PICTURE_FORMATS:
        raise wrong_value(f"a file name that ends in {picture_suffixes()}", text)
    return read_path(text)


def picture_suffixes() -> str:
    """List the suffixes of pictures, in words."""
    return one_of([f".{name}" for name in PICTURE_FORMATS])


def one_of(words: Sequence[str]) -> str:
    """Write "a, b or c"."""
    return f"{', '.join(words[:-1])} or {words[-1]}"


def _numbers(text: str, pattern: str, kind: Callable[[str], complex] = float) -> list[Any]:
    """Read as many finite numbers as the pattern has names."""
    cleaned = re.sub(r"[()\[\]]", " ", text.translate(_MINUS_SIGNS))
    parts = re.split("[,;]", cleaned)
    if len(parts) == 1:
        parts = cleaned.split()
    try:
        numbers = [_number(part, kind) for part in parts]
    except (ValueError, ZeroDivisionError):
        numbers = []
    if len(numbers) != len(pattern.split(",")) or not all(map(cmath.isfinite, numbers)):
        raise InvalidValueError(f"expected {pattern} as numbers or fractions, got {text.strip()!r}")
    return numbers


def _number(text: str, kind: Callable[[str], complex]) -> complex:
    """Read a number or a fraction, with i or j for the imaginary unit."""
    as_python = re.sub(r"\s*([-+])\s*", r"\1", text).replace("i", "j")
    if "/" not in as_python:
        return kind(as_python)
    top, _, bottom = as_python.partition("/")
    is_sum = re.search(r"[\dj][-+]", top)
    if is_sum:
        raise ValueError  # 1+i/2 is not (1+i)/2
    return kind(top) / float(bottom)
