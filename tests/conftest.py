from functools import reduce
from operator import mul

import numpy as np
import pytest
from hypothesis import HealthCheck, settings
from matplotlib.figure import Figure

import cayleyviz as cv
from tests.support import GEOMETRIES, run_python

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


@pytest.fixture(scope="session")
def atlas(tmp_path_factory):
    """The folder of one whole run of `cayleyviz atlas`."""
    folder = tmp_path_factory.mktemp("atlas")
    (folder / "notes.txt").write_text("mine")
    arguments = ["atlas", "--out", folder, "--format", "PNG, svg,pdf", "--format", "mp,csv"]
    output = run_python("-W", "error:a curve could not be traced", "-m", "cayleyviz", *arguments)
    assert output.splitlines()[-1].endswith(str(folder / "index.html"))
    return folder


@pytest.fixture
def word(backend):
    """The product of the gammas with these indices."""
    return lambda *indices, rl=0: reduce(
        mul, (cv.dirac_gamma(index, rl, backend=backend) for index in indices)
    )


@pytest.fixture
def ax():
    return Figure().add_subplot()


@pytest.fixture
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
