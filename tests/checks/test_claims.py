"""The paper's claims and printed values are computed, and they can fail."""

from dataclasses import replace

import pytest
import sympy as sp

from cayleyviz.checks import claims
from cayleyviz.checks.proof import Claim
from tests.support import PANELS, parse, x, y


def test_reported_fields_are_ginacs(report):
    for row in PANELS:
        details = report["orbits-{geometry}-{subgroup}-{view}".format(**row)].details
        ours = sp.sympify(details["field"], locals={"u": x, "v": y})
        assert ours == parse(row["field"])


def test_printed_values_are_computed(report):
    computed = [check.details["computed"] for check in report if check.kind == "printed value"]
    assert computed.pop(3) == [7, -15, 7]
    assert computed == pytest.approx([3.938, 1.875, 2, 0.25, -2.299, -1], abs=5.1e-4)


def test_the_misprinted_focus_fails():
    def misprinted(orbit, u, v):
        focus, length = (orbit.h + 1 / orbit.h) / 2, 1 / (2 * orbit.h)
        return [[u**2, (v - focus) ** 2, -((v - focus + 2 * length) ** 2)]]

    check = Claim("misprint", "", "parabolic", "K", misprinted).verify()
    assert (check.ok, check.details["proved"]) == (False, False)
    assert check.details["residual"] > 0.1


def test_claims_fail_in_the_wrong_place():
    for claim in claims.claims():
        if claim.view != "direct":
            other = {"cayley": "cayley-alt", "cayley-alt": "cayley"}[claim.view]
            assert not replace(claim, view=other).verify().ok
