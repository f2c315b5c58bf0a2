"""How long the units of a numeric metric are, null ones included."""

import math
from functools import lru_cache

import numpy as np

from cayleyviz.backends.protocol import Metric, is_diagonal


@lru_cache(maxsize=256)
def unit_lengths(metric: Metric) -> list[float]:
    """Find lengths that follow a rescaling of any unit, with |B[i, j]| at most their product."""
    if is_diagonal(metric):
        return [math.sqrt(abs(row[i])) for i, row in enumerate(metric)]
    entries, identity = np.abs(metric), np.eye(len(metric))
    i, j = np.nonzero(entries)
    # A least-squares fit of the logarithms removes the scaling, and Ruiz's iteration the excess.
    lengths = np.exp(np.linalg.lstsq(identity[i] + identity[j], np.log(entries[i, j]), None)[0])
    for _ in range(40):
        excess = (entries / lengths / lengths[:, None]).max(axis=1)
        lengths *= np.sqrt(np.where(excess, excess, 1))
    return [float(length) for length in lengths * entries.any(axis=1)]
