"""Run an operation on array coefficients a block of rows at a time, to keep its memory small."""

import math
import operator
from collections.abc import Callable
from functools import reduce
from typing import TypeVar

import numpy as np

from cayleyviz.algebra.elements import Element
from cayleyviz.backends.blades import Terms
from cayleyviz.kernels.rows import Rows, blocks
from cayleyviz.scalars.floats import common_shape

Answer = TypeVar("Answer")

#: How many numbers one intermediate result may hold. An operation keeps a dozen or two at once.
MAX_NUMBERS = 2**20
_MAX_ROWS = 16_000  # a longer temporary would leave the cache, and come from the system


def in_blocks(operation: Callable[..., Element], *operands: Element, width: int = 0) -> Element:
    """Apply an operation whose intermediate results have at most `width` numbers in each row."""
    shapes = {shape for x in operands for shape in x.shapes}
    if not shapes:
        return operation(*operands)
    shape, algebra = common_shape(*shapes), operands[0].algebra
    used = reduce(operator.or_, (blade for x in operands for blade in x.terms), 0)
    # An oblique product keeps one partial result for each term of its left factor.
    partials = 1 if algebra.is_orthogonal else 1 + max(len(x.terms) for x in operands) // 8
    width = width or partials << min(used.bit_count(), 12)
    count, fitting = math.prod(shape), 1 + MAX_NUMBERS // width
    if count <= fitting:
        return operation(*operands)
    sources = [{blade: Rows(value, shape) for blade, value in x.terms.items()} for x in operands]
    result: Terms = {}
    for rows in blocks(0, count, min(fitting, _MAX_ROWS)):
        parts = (Element(algebra, {b: y.block(rows) for b, y in x.items()}) for x in sources)
        terms = operation(*parts).terms
        # One large allocation is much cheaper to fill than several small ones.
        if new := [blade for blade in terms if blade not in result]:
            result.update(zip(new, np.zeros((len(new), count)), strict=True))
        for blade, value in terms.items():
            if np.iscomplexobj(value):
                result[blade] = result[blade].astype(complex, copy=False)
            result[blade][rows] = value
    return Element(algebra, {blade: value.reshape(shape) for blade, value in result.items()})


def ask_by_blocks(question: Callable[..., Answer], *operands: Element) -> list[Answer]:
    """Ask a question of each block of rows, so that long arrays need no long temporaries."""
    found = []

    def ask(*blocks: Element) -> Element:
        found.append(question(*blocks))
        return Element(blocks[0].algebra, {})

    in_blocks(ask, *operands)
    return found
