"""Put straight-line code in a loop over rows, compile it, and run it on a few threads."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from typing import Any

import numba
from numba.core.compiler import Compiler

from cayleyviz.kernels.recording import define
from cayleyviz.kernels.rows import blocks
from cayleyviz.scalars.protocol import Shape

_BLOCK = 131_072  # rows
_MAX_THREADS = 4  # more would only wait for memory


def compiled_loop(body: list[str], inputs: Shape, outputs: Shape, largest: float) -> Any:
    """Compile a function that tells whether any input was too large or too small for it.

    `inputs` and `outputs` give the numbers that each flat array has in a row; 0 is for a constant.
    """
    xs, ys = (f"x{i}" for i in count()), (f"y{i}" for i in count())
    arguments, reads = [], []
    for k, width in enumerate(inputs):
        arguments.append(f"source{k}" if width else next(xs))
        for j, x in zip(range(width), xs, strict=False):
            reads.append(f"{x} = source{k}[{width} * row + {j}]")
            too_small = f"(abs({x}) < {1 / largest!r}) & ({x} != 0)"
            reads.append(f"refused |= (abs({x}) > {largest!r}) | ({too_small})")
    arguments += [f"target{k}" for k in range(len(outputs))]
    places = ((k, width, j) for k, width in enumerate(outputs) for j in range(width))
    writes = [f"target{k}[{width} * row + {j}] = {next(ys)}" for k, width, j in places]
    head = [f"def run(rows, {', '.join(arguments)}):", "refused = False", "for row in range(rows):"]
    run = define([*head, *(f"    {line}" for line in (*reads, *body, *writes)), "return refused"])
    target = numba.types.Array(numba.float64, 1, "C")
    types = [target.copy(readonly=True) if width else numba.float64 for width in inputs]
    signature = numba.boolean(numba.int64, *types, *[target] * len(outputs))
    # No fastmath: a fused x y - y x is not zero, and no result may depend on earlier calls.
    options: Any = {"nogil": True, "error_model": "numpy", "pipeline_class": _DistinctArrays}
    return numba.njit(signature, **options)(run)


class _DistinctArrays(Compiler):
    """Tells LLVM that no target overlaps a source, or it won't vectorise over many arrays."""

    def define_pipelines(self) -> Any:
        self.state.flags.noalias = True
        return super().define_pipelines()  # type: ignore[no-untyped-call]


def in_threads(work: Callable[[slice], None], rows: int) -> None:
    """Call `work` with each block of rows. The threads follow numba's setting."""
    allowed: int = numba.config.NUMBA_NUM_THREADS  # type: ignore[attr-defined]
    threads = max(1, min(allowed, _MAX_THREADS, rows // _BLOCK))
    supply = iter(list(blocks(0, rows, _BLOCK)))

    def take_blocks() -> None:
        for block in supply:
            work(block)

    with ThreadPoolExecutor(threads) as pool:  # it starts a thread only when given work
        others = [pool.submit(take_blocks) for _ in range(threads - 1)]
        take_blocks()
        for other in others:
            other.result()
