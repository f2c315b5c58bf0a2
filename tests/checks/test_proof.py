"""A claim needs both its proof and its measurement."""

from dataclasses import replace

import numpy as np
import sympy as sp

from cayleyviz.checks import claims


def test_proof_and_measurement_must_both_hold():
    true = next(claim for claim in claims.claims() if claim.name == "K-circle")

    def barely_false(orbit, u, v):
        return [[*true.equations(orbit, u, v)[0], sp.Rational(1, 10**30)]]

    assert not replace(true, equations=barely_false).verify().ok
    assert not replace(true, measured=lambda orbit, u, v: [[u * np.nan]]).verify().ok
