"""The compiled loop for Möbius maps of the plane. Importing this module compiles or loads it."""

import numba
import numpy as np

from cayleyviz.backends.protocol import Array


def _map_plane(points: Array, images: Array, constants: Array) -> int:
    """Evaluate a `Plan` of two forms a side on flat (u, v) pairs, in the plan's own notation.

    Writes NaN for each point that the plan's guard turns down, and returns their number.
    """
    (n0u, n0v, n0, n1u, n1v, n1, d0u, d0v, d0, d1u, d1v, d1) = constants[:12]
    (q00, q01, q10, q11, u00, u01, u10, u11, v00, v01, v10, v11) = constants[12:24]
    (guard_u, guard_v, guard, ceiling) = constants[24:]
    refused = 0
    for i in range(len(points) // 2):
        u, v = points[2 * i], points[2 * i + 1]
        top0, top1 = n0u * u + n0v * v + n0, n1u * u + n1v * v + n1
        low0, low1 = d0u * u + d0v * v + d0, d1u * u + d1v * v + d1
        norm = low0 * (q00 * low0 + q01 * low1) + low1 * (q10 * low0 + q11 * low1)
        safe = (abs(norm) > guard_u * u * u + guard_v * v * v + guard) & (abs(norm) < ceiling)
        refused += not safe
        scale = 1.0 / norm if safe else np.nan
        low0, low1 = low0 * scale, low1 * scale
        images[2 * i] = top0 * (u00 * low0 + u01 * low1) + top1 * (u10 * low0 + u11 * low1)
        images[2 * i + 1] = top0 * (v00 * low0 + v01 * low1) + top1 * (v10 * low0 + v11 * low1)
    return refused


def _compile(cache: bool) -> numba.core.dispatcher.Dispatcher:
    writable = numba.types.Array(numba.float64, 1, "C")
    read_only = numba.types.Array(numba.float64, 1, "C", readonly=True)
    signature = numba.int64(read_only, writable, read_only)
    # "contract" allows fused multiply-adds and nothing else: NaN and infinity keep their meaning.
    options = {"nogil": True, "error_model": "numpy", "fastmath": {"contract"}}
    return numba.njit(signature, cache=cache, **options)(_map_plane)


try:
    map_plane = _compile(cache=True)
except (RuntimeError, OSError):  # a read-only installation has nowhere to keep compiled code
    map_plane = _compile(cache=False)
