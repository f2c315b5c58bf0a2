"""The atlas's tables as CSV. Floats are written so that they read back bit for bit."""

import csv
import io
from collections.abc import Iterator, Sequence

from cayleyviz.atlas.tables import Table

# Each file's kind of table, and the quantities behind its columns of computed values.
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
        for number, table in enumerate(table for table in tables if table.kind == kind):
            columns = {key: [label] * len(table.visible) for key, label in table.labels.items()}
            columns |= {key: column.tolist() for key, column in table.keys.items()}
            for quantity, headings in quantities.items():
                # Adding zero turns -0.0 into 0.0.
                columns |= zip(headings, (table.values[quantity] + 0.0).T.tolist(), strict=True)
            columns["visible"] = table.visible.astype(int).tolist()
            if number == 0:
                writer.writerow(columns)
            writer.writerows(zip(*columns.values(), strict=True))
        yield name, stream.getvalue()
