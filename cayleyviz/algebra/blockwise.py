"""Run an operation on array coefficients a block of rows at a time, to keep its memory small."""

import math
from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np

from cayleyviz.algebra.elements import Element
from cayleyviz.backends.blades import Terms, union_of
from cayleyviz.kernels.rows import Rows, blocks
from cayleyviz.scalars.floats import common_shape

Answer = TypeVar("Answer")

#: How many numbers one intermediate result may hold. An operation keeps a dozen or two at once.
MAX_NUMBERS = 2**20
_MAX_ROWS = 16_000  # a longer temporary would leave the cache, and come from the system
_MAX_UNITS = 12  # with more, an element has far fewer blades than its units allow


def in_blocks(
    operation: Callable[..., Element], *operands: Element, width: int | None = None
) -> Element:
    """Apply an operation whose intermediate results have at most `width` numbers in each row."""
    shape = common_shape(*(shape for x in operands for shape in x.shapes))
    if not shape:
        return operation(*operands)
    count = math.prod(shape)
    rows_that_fit = 1 + MAX_NUMBERS // (width or _width_of_product(operands))
    if count <= rows_that_fit:
        return operation(*operands)

    sources = [x.map(lambda value: Rows(value, shape)) for x in operands]
    columns: Terms = {}
    for rows in blocks(0, count, min(rows_that_fit, _MAX_ROWS)):
        result = operation(*(_block_of(source, rows) for source in sources))
        _store(result.terms, columns, rows, count)
    return Element(operands[0].algebra, columns).map(lambda column: column.reshape(shape))


def _width_of_product(operands: Sequence[Element]) -> int:
    """Estimate how many numbers a row takes while such elements are multiplied."""
    units = union_of(blade for x in operands for blade in x.terms).bit_count()
    blades: int = 2 ** min(units, _MAX_UNITS)
    if operands[0].algebra.is_orthogonal:
        return blades
    # An oblique product keeps a partial result for each term of its left factor.
    most_terms = max(len(x.terms) for x in operands)
    return blades * (1 + most_terms // 8)


def _block_of(source: Element, rows: slice) -> Element:
    return source.map(lambda column: column.block(rows))


def _store(terms: Terms, columns: Terms, rows: slice, count: int) -> None:
    """Write a block's result. It may have blades, or complex numbers, that earlier ones lacked."""
    new_blades = [blade for blade in terms if blade not in columns]
    # One large allocation is much cheaper to fill than several small ones.
    columns.update(zip(new_blades, np.zeros((len(new_blades), count)), strict=True))
    for blade, value in terms.items():
        if np.iscomplexobj(value):
            columns[blade] = columns[blade].astype(complex, copy=False)
        columns[blade][rows] = value


def ask_by_blocks(question: Callable[..., Answer], *operands: Element) -> list[Answer]:
    """Ask a question of each block of rows, so that long arrays need no long temporaries."""
    answers = []

    def ask(*blocks: Element) -> Element:
        answers.append(question(*blocks))
        return Element(blocks[0].algebra, {})

    in_blocks(ask, *operands)
    return answers
