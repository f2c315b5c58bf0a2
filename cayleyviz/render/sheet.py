"""The sheet of the twelve unit disks."""

from collections.abc import Mapping

from matplotlib.figure import Figure

from cayleyviz.atlas.grids import Panel
from cayleyviz.render.figures import DPI, draw_on_own_axes
from cayleyviz.scenes.scene import Scene

#: The heading, the geometry and the view of each row.
_ROWS = (
    ("Elliptic", "elliptic", "cayley"),
    ("Parabolic", "parabolic", "cayley"),
    ("Parabolic, alternative", "parabolic", "cayley-alt"),
    ("Hyperbolic", "hyperbolic", "cayley"),
)
#: The heading and the subgroup of each column.
_COLUMNS = (("A: dilations", "A"), ("N: shifts", "N"), ("K: rotations", "K"))
_LAYOUT = {
    "left": 0.095,
    "right": 0.985,
    "bottom": 0.04,
    "top": 0.925,
    "wspace": 0.06,
    "hspace": 0.11,
}


def disk_sheet(scenes: Mapping[Panel, Scene]) -> Figure:
    """Draw a row for each kind of disk, and a column for each subgroup."""
    figure = Figure(figsize=(9, 11.6), dpi=DPI, facecolor="white")
    figure.set_layout_engine("none")
    axes = figure.subplots(len(_ROWS), len(_COLUMNS), gridspec_kw=_LAYOUT)
    figure.suptitle("SL(2, ℝ) on the unit disks: orbits and transversals", y=0.983, fontsize=15)
    for row, (row_heading, geometry, view) in enumerate(_ROWS):
        for column, (column_heading, subgroup) in enumerate(_COLUMNS):
            ax = axes[row, column]
            draw_on_own_axes(scenes[Panel(geometry, subgroup, view)], ax, head=0.036)
            ax.set_title(column_heading if row == 0 else "", fontsize=13, y=1, pad=8)
            if row < len(_ROWS) - 1:
                ax.set_xlabel("")
            if column > 0:
                ax.set_ylabel("")
                ax.tick_params(labelleft=False)
        middle = axes[row, 0].get_position().intervaly.mean()
        figure.text(0.022, middle, row_heading, rotation=90, ha="center", va="center", fontsize=12)
    return figure
