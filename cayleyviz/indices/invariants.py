"""The components of η and ε."""

import math
from collections.abc import Sequence
from itertools import combinations
from typing import Any

import numpy as np

from cayleyviz.algebra import minkowski_signs
from cayleyviz.indices.family import of_scalars
from cayleyviz.indices.index import Index, read_index
from cayleyviz.scalars.undecided import UNDECIDED


def invariant_tensor(indices: Sequence[Index], time: int = 1) -> Any:
    """Give η for two indices and ε for four. If `time`, which is η₀₀, is 0, then η is δ."""
    n = indices[0].dimension
    if len(indices) == 2:
        entries = list(np.diag(minkowski_signs(time, n) if time else [1] * n).flat)
    else:
        pairs = (combinations(x, 2) for x in np.ndindex(4, 4, 4, 4))
        entries = [math.prod(np.sign(b - a) for a, b in x) for x in pairs]
    return of_scalars(entries, [read_index(index, n) for index in indices], time, UNDECIDED)
