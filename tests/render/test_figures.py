"""A picture's file does not depend on the run or on the user's settings."""

import matplotlib
import pytest

from cayleyviz.cli import main
from tests.pictures import PLOT_COMMAND, UNUSUAL_SETTINGS

pytestmark = pytest.mark.usefixtures("in_an_empty_folder")


@pytest.mark.parametrize("suffix", ["png", "svg", "pdf"])
def test_a_picture_is_the_same_on_every_run_with_any_settings(suffix, tmp_path):
    assert main([*PLOT_COMMAND, f"first.{suffix}"]) == 0
    with matplotlib.rc_context(UNUSUAL_SETTINGS):
        assert main([*PLOT_COMMAND, f"second.{suffix}"]) == 0
    first, second = (path.read_bytes() for path in tmp_path.iterdir())
    assert first == second
