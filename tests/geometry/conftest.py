"""Fixtures for the tests of the geometry."""

import pytest

import cayleyviz as cv


@pytest.fixture
def numeric_plane(geometry):
    return cv.Plane(geometry)
