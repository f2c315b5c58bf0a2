"""The stored formats of an atlas."""

import json

from tests.support import REFERENCE


def test_nodes_csv_has_its_format(atlas):
    header, *lines = (atlas / "nodes.csv").read_text().splitlines()
    assert header == "geometry,subgroup,view,orbit,step,t,u,v,du,dv,visible"
    assert len(lines) == 12_987


def test_format_1_still_holds(atlas):
    """Later releases may add keys and files; what format 1 has must stay."""
    stored = json.loads((REFERENCE / "format-1" / "report.json").read_text())
    current = json.loads((atlas / "report.json").read_text())
    assert current.keys() >= stored.keys()
    by_name = {check["name"]: check for check in current["checks"]}
    for check in stored["checks"]:
        assert {k: type(v) for k, v in check.items()}.items() <= {
            k: type(v) for k, v in by_name[check["name"]].items()
        }.items()
