"""The compiled loop for Möbius maps of the plane. Importing this module compiles or loads it."""

from typing import Any

import numba
import numpy as np

from cayleyviz.backends.protocol import Array


def _map_plane(points: Array, images: Array, constants: Array) -> int:
    """Map flat (u, v) pairs to (A D0 + B D1, C D0 + E D1) / (w0 D0² + w1 D1²).

    The capitals are linear forms in (u, v, 1). Writes NaN for each point whose denominator is not
    between the guard and the ceiling, and returns their number.
    """
    (au, av, a, bu, bv, b, cu, cv, c, eu, ev, e) = constants[:12]
    (d0u, d0v, d0, d1u, d1v, d1, w0, w1, guard_u, guard_v, guard, ceiling) = constants[12:]
    refused = 0
    for i in range(len(points) // 2):
        u, v = points[2 * i], points[2 * i + 1]
        low0, low1 = d0 + d0u * u + d0v * v, d1 + d1u * u + d1v * v
        norm = w0 * low0 * low0 + w1 * low1 * low1
        safe = (abs(norm) > guard + guard_u * u * u + guard_v * v * v) & (abs(norm) < ceiling)
        refused += not safe
        scale = 1.0 / norm if safe else np.nan
        low0, low1 = low0 * scale, low1 * scale
        images[2 * i] = (a + au * u + av * v) * low0 + (b + bu * u + bv * v) * low1
        images[2 * i + 1] = (c + cu * u + cv * v) * low0 + (e + eu * u + ev * v) * low1
    return refused


def _compile(cache: bool) -> Any:
    writable = numba.types.Array(numba.float64, 1, "C")
    read_only = numba.types.Array(numba.float64, 1, "C", readonly=True)
    signature = numba.int64(read_only, writable, read_only)
    # "contract" allows fused multiply-adds and nothing else: NaN and infinity keep their meaning.
    options: dict[str, Any] = {"nogil": True, "error_model": "numpy", "fastmath": {"contract"}}
    return numba.njit(signature, cache=cache, **options)(_map_plane)


try:
    map_plane = _compile(cache=True)
except (RuntimeError, OSError):  # a read-only installation has nowhere to keep compiled code
    map_plane = _compile(cache=False)
