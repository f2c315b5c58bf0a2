"""Fixtures for the tests of the checks."""

import pytest

import cayleyviz as cv


@pytest.fixture(scope="session")
def report():
    return cv.check()
