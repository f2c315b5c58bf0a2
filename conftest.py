"""What the tests and the examples in docstrings share."""

import sys

import pytest
import sympy

import cayleyviz


@pytest.fixture(autouse=True, scope="session")
def usual_imports(doctest_namespace):
    doctest_namespace.update(cv=cayleyviz, sympy=sympy)


@pytest.fixture(autouse=True)
def no_figure_stays_open():
    yield
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close("all")
