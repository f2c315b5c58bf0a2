import numpy as np
import pytest
from hypothesis import HealthCheck, settings

import cayleyviz as cv
from tests.support import GEOMETRIES

settings.register_profile(
    "seeded",
    derandomize=True,
    max_examples=25,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(params=["numeric", "symbolic"])
def backend(request):
    return request.param


@pytest.fixture(params=GEOMETRIES)
def geometry(request):
    return request.param


@pytest.fixture
def plane(geometry, backend):
    return cv.Plane(geometry, backend=backend)


@pytest.fixture
def rng():
    return np.random.default_rng(410044)
