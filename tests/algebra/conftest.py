"""Fixtures for the tests of the algebra."""

import pytest

from cayleyviz.algebra import blockwise


@pytest.fixture
def small_blocks(monkeypatch):
    monkeypatch.setattr(blockwise, "MAX_NUMBERS", 2**11)
