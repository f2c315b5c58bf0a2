"""Run everything that the README, the docs and the examples show."""

import doctest
import importlib.util
import re
import runpy
import shlex
import sys
from pathlib import Path

import nbclient
import nbformat
import pytest

from cayleyviz.cli.arguments import parse_arguments
from tests.support import ROOT, run_python

EXAMPLES = ROOT / "examples"
BENCHMARK = "benchmark.py"
DRAWN = re.findall(r'example\("(.*?)"\)', (ROOT / "docs" / "make_images.py").read_text("utf-8"))
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```", re.DOTALL | re.MULTILINE)
PAGES = {
    path.name: BLOCK.findall(path.read_text(encoding="utf-8"))
    for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
}
# The first is what GiNaC prints for the C++ in that script's comments.
OUTPUTS = {
    "ginac_port.py": "[-5*x/3 + 4*y/3, -4*x/3 + 5*y/3]\n[-5/3, -4/3]\n\\clifford[0]{e}^{{\\mu} }",
    "symbolic_metric.py": "field of K: [sigma*v**2 + u**2 + 1, 2*u*v]",
    "stereographic.py": "from 1.000000000000 to 1.000000000000",
    "muon_pairs.py": "= cos(theta)**2 + 1\nthe numeric backend agrees at 181 angles: True",
    "scattering.py": "Muon decay: 64*k.p2*k2.p",
    "rigid_motion.py": "halfway, the box is at [2.81  2.926 0.878]",
    "nine_points.py": "elliptic: 9 points lie on one cycle\nhyperbolic: 9 points",
    "modular_tiling.py": "4,442 triangles",
    "heptagonal_tiling.py": "5,000 triangles",
    "loxodromic_flow.py": "loxodromic, with the fixed points [[-1.0, 0.0], [1.0, 0.0]]",
    "paper_figure.py": "wrote parabola.pdf",
    "native_values.py": "project onto e0 e1: e0 + 2*e1\ngalgebra can reflect in e1 e2: -e0 + t*e1",
    "rotors.py": "half the screw: 1.000*e0 + 0.707*e1 + 0.707*e2 + 0.500*e3\nthe backends agree",
    "compare_backends.py": "cannot do: the backends DISAGREE",
}

pytestmark = pytest.mark.usefixtures("in_an_empty_folder")


@pytest.mark.parametrize("page", [page for page, blocks in PAGES.items() if blocks])
def test_blocks(page, capsys):
    names = {}
    for language, code in PAGES[page]:
        assert language in ("pycon", "python", "sh")
        if language == "pycon":
            session = doctest.DocTestParser().get_doctest(code, names, page, page, 0)
            runner = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE)
            assert not runner.run(session, clear_globs=False).failed, capsys.readouterr().out
            names = session.globs
        elif language == "python":
            exec(code, names)
            promised = re.findall(r"^print\(.*\)  # (.*)", code, re.MULTILINE)
            assert capsys.readouterr().out.splitlines() == promised
        else:
            for arguments in re.findall(r"^cayleyviz (.*)", code, re.MULTILINE):
                assert parse_arguments(shlex.split(arguments)).command == arguments.split()[0]


@pytest.mark.parametrize(
    "script", sorted({p.name for p in EXAMPLES.glob("*.py")} - {BENCHMARK, *DRAWN})
)
def test_script(script, capsys):
    runpy.run_path(str(EXAMPLES / script), run_name="__main__")
    assert OUTPUTS[script] in capsys.readouterr().out


@pytest.mark.skipif(not importlib.util.find_spec("kingdon"), reason="needs the benchmark extra")
def test_the_benchmarks_peers_give_our_answers():
    assert "Deriving the 27 orbit maps" in run_python(EXAMPLES / BENCHMARK, "--quick")


def test_notebook_shows_formulas_a_picture_and_the_live_page():
    notebook = nbclient.execute(nbformat.read(EXAMPLES / "tour.ipynb", as_version=4))
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    shown = [kind for output in outputs for kind in output.get("data", {}) if kind != "text/plain"]
    assert shown == ["text/latex"] * 3 + ["image/png"] + ["text/latex"] * 3 + ["text/html"]


def test_one_script_runs_the_gallery_and_draws_the_docs_pictures(tmp_path, monkeypatch, capsys):
    run, names = runpy.run_path, {}
    monkeypatch.setattr(sys, "argv", ["make_images.py", str(tmp_path)])
    monkeypatch.setattr(
        runpy, "run_path", lambda x, **k: names.setdefault(Path(x).name, run(x, **k))
    )
    run(str(ROOT / "docs" / "make_images.py"))
    drawn = {p.name for p in tmp_path.iterdir()} | {"explore.png"}  # see render/test_live.py
    assert drawn == {p.name for p in ROOT.glob("docs/images/*")}
    printed, circles = capsys.readouterr().out, names["gasket.py"]["circles"]
    assert all(OUTPUTS[script] in printed for script in DRAWN if script != "gasket.py")
    assert len({circle.centre for circle in circles}) == len(circles) > 10_000
    assert names["gasket.py"]["worst"] < 1e-6
