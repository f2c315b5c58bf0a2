"""The atlas's tables as CSV. Floats are written so that they read back bit for bit."""

import csv
import io
from collections.abc import Iterator, Mapping, Sequence

from cayleyviz.atlas.tables import Table

#: Each file's kind of table, and the two headings of each quantity that it holds.
_FILES = {
    "nodes.csv": ("orbits", {"node": ("u", "v"), "orbit tangent": ("du", "dv")}),
    "transversals.csv": ("orbits", {"node": ("u", "v"), "transversal tangent": ("du", "dv")}),
    "arrows.csv": ("field", {"arrow": ("du", "dv")}),
    "frames.csv": ("frame", {"node": ("u", "v")}),
}


def csv_files(tables: Sequence[Table]) -> Iterator[tuple[str, str]]:
    """Yield the name and text of each file."""
    for name, (kind, quantities) in _FILES.items():
        stream = io.StringIO()
        writer = csv.writer(stream, lineterminator="\n")
        parts = [_columns(table, quantities) for table in tables if table.kind == kind]
        writer.writerow(parts[0].keys())
        for columns in parts:
            writer.writerows(zip(*columns.values(), strict=True))
        yield name, stream.getvalue()


def _columns(table: Table, quantities: Mapping[str, tuple[str, str]]) -> dict[str, list[object]]:
    """Give a table's columns under their headings."""
    count = len(table.visible)
    columns = {heading: [label] * count for heading, label in table.labels.items()}
    for heading, keys in table.keys.items():
        columns[heading] = keys.tolist()
    for quantity, (first, second) in quantities.items():
        values = table.values[quantity] + 0.0  # turns -0.0 into 0.0
        columns[first], columns[second] = values.T.tolist()
    columns["visible"] = table.visible.astype(int).tolist()
    return columns
