"""The MetaPost fragments follow the field, and compile."""

import re
import shutil
import subprocess

import numpy as np
import pytest
from numpy.testing import assert_allclose

from tests.support import each_panel, ginac_function

NODE = re.compile(r"\(a([-+][\d.]+)u,b([-+][\d.]+)u\)\{\(([-\d.]+),([-\d.]+)\)\}")


@each_panel
def test_metapost_tangents_follow_the_field(row, atlas):
    stem = {"direct": "orbit", "cayley": "cayley", "cayley-alt": "cayl-a"}[row["view"]]
    suffix = f"{row['subgroup']}-{row['geometry'][0]}.d"
    nodes = np.array(NODE.findall((atlas / f"{stem}-{suffix}").read_text()), float)
    field = ginac_function(row["field"])(0, *nodes[:, :2].T)
    moving = np.hypot(*field.T) > 0.1
    assert_allclose(
        nodes[moving, 2:], (field / np.maximum(np.hypot(*field.T), 0.1)[:, None])[moving], atol=2e-3
    )
    assert abs(nodes).max() <= 25
    assert NODE.search((atlas / f"{stem}-t-{suffix}").read_text())


@pytest.mark.skipif(not shutil.which("mpost"), reason="MetaPost is not installed")
def test_metapost_compiles(atlas, tmp_path):
    for path in [*atlas.glob("*.d"), atlas / "atlas.mp"]:
        shutil.copy(path, tmp_path)
    command = ["mpost", "-interaction=nonstopmode", "-halt-on-error", "atlas.mp"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-2000:]
    assert [path.read_text().count("<path") > 10 for path in tmp_path.glob("*.svg")] == [True] * 44
