"""Abstract traces, against the components on both backends."""

import numpy as np
import pytest

import cayleyviz as cv
from cayleyviz import dirac_gamma as gamma
from cayleyviz import dirac_slash as slash
from cayleyviz import dirac_trace as trace
from tests.traces.support import MOMENTA, D


@pytest.mark.parametrize(("n", "seed"), [(4, 0), (4, 1), (4, 2), (5, 0), (5, 1), (6, 0), (6, 3)])
def test_random_traces_against_both_backends(n, seed):
    rng = np.random.default_rng([n, seed, 1])
    values = {p: rng.integers(-5, 6, n).tolist() for p in MOMENTA[:5]}
    is_chiral = n == 4 and seed > 0
    letters = ["~x", ".x", "~y", ".y", "~free", *rng.integers(5, size=7).tolist()]
    letters = [letters[k] for k in rng.permutation(12)]
    places = rng.integers(12, size=2)

    def product(dimension, momentum, backend):
        result = 1
        for k, letter in enumerate(letters):
            rl = k // 6 if seed % 2 else 0
            if isinstance(letter, str):
                result *= gamma(
                    cv.varidx(letter[1:], dimension, letter[0] == "."), rl, backend=backend
                )
            else:
                result *= slash(momentum(MOMENTA[letter]), dimension, rl, backend=backend) + k % 3
            if is_chiral and k in places:
                result *= (
                    cv.dirac_gammaL(rl, backend=backend) + cv.dirac_gammaR(rl, backend=backend) / 2
                )
        return result

    whole = product(n if is_chiral else D, lambda p: p, "symbolic")
    ours = trace(whole, [0, 1]).subs(values | {D: n})
    assert any(ours)
    assert ours == trace(product(n, values.get, "symbolic"), [0, 1])
    assert list(map(complex, ours)) == pytest.approx(
        list(trace(product(n, values.get, "numeric"), [0, 1]))
    )
