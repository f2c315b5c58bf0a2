"""What a backend needs to know about a symmetric metric."""

import math
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np

#: Rows of floats, or of SymPy expressions.
Metric: TypeAlias = tuple[tuple[Any, ...], ...]

_BALANCING_STEPS = 40  # each one halves the logarithm of what is left to balance


def is_diagonal(metric: Metric) -> bool:
    """Tell whether every entry off the diagonal is zero."""
    return all(entry == 0 for i, row in enumerate(metric) for j, entry in enumerate(row) if i != j)


@lru_cache(maxsize=256)
def unit_lengths(metric: Metric) -> list[float]:
    """Find lengths that follow a rescaling of any unit, with |B[i, j]| at most their product.

    A unit that is orthogonal to every unit, itself included, has the length 0.
    """
    if is_diagonal(metric):
        return [math.sqrt(abs(row[i])) for i, row in enumerate(metric)]
    entries = np.abs(metric)
    identity = np.eye(len(metric))

    # Fitting log |B[i, j]| by log length[i] + log length[j] removes the scaling.
    i, j = np.nonzero(entries)
    equations = identity[i] + identity[j]
    logarithms, *_ = np.linalg.lstsq(equations, np.log(entries[i, j]), rcond=None)
    lengths = np.exp(logarithms)

    # Ruiz's iteration then brings the largest scaled entry of each row to 1.
    for _ in range(_BALANCING_STEPS):
        excess = (entries / lengths / lengths[:, None]).max(axis=1)
        lengths *= np.sqrt(np.where(excess == 0, 1, excess))
    lengths[~entries.any(axis=1)] = 0
    return [float(length) for length in lengths]
