"""The command line as people type it."""

import pytest

from cayleyviz.cli import main
from cayleyviz.cli.arguments import parse_arguments

pytestmark = pytest.mark.usefixtures("in_an_empty_folder")


@pytest.mark.parametrize(
    "words",
    [
        ["--start", "-1/2, 2"],
        ["--start", "-0.5,2"],
        ["--start=-.5,2"],
        ["--start", "−1/2,", "2"],
        ["--start", "-1/2", ",", "+2"],
        ["--start", "(- 1 / 2; 2e0)"],
        ["--start", "-0.5 2"],
    ],
    ids=" ".join,
)
def test_points_as_people_type_them(words):
    assert parse_arguments(["plot", "e", "K", *words, "-o", "x.png"]).start == [[-0.5, 2]]


def test_names_and_windows_as_people_type_them():
    options = parse_arguments(
        [
            "PLOT",
            "H",
            "k",
            "--view",
            "Cayley_Alt",
            "--window",
            "-2,",
            "2,",
            "-1/2,",
            "3",
            "-o",
            "x.SVG",
        ]
    )
    assert (options.geometry, options.subgroup, options.view) == ("hyperbolic", "K", "cayley-alt")
    assert options.window == (-2, 2, -0.5, 3)
    assert parse_arguments(["plot", "p", "-1,2,3,1", "-o", "x.pdf"]).subgroup == [[-1, 2], [3, 1]]


@pytest.mark.parametrize(
    "words",
    [
        "atlas --format png svg",
        "plot e K -o x.png --window -3 3 -3 3",
        "plot e K -o x.png --scale 0,5",
        "plot e K -o x.png --start 0,5 -1,5",
    ],
)
def test_a_misspelt_list_is_shown_the_right_spelling(words, capsys):
    assert main(words.split()) == 2
    assert "--format png,svg or --window -1.5,1.5,0,3" in capsys.readouterr().err
