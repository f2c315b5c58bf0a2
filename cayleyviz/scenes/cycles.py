"""Scenes of the user's own cycles and paths."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cayleyviz.errors import wrong_type
from cayleyviz.geometry.cycle import Cycle, conic_rows
from cayleyviz.geometry.path import Path, chain_of
from cayleyviz.sampling.arcs import trace_chains
from cayleyviz.sampling.conics import sample_conics
from cayleyviz.sampling.curves import Curve, Window, all_pieces
from cayleyviz.sampling.filling import filled
from cayleyviz.scalars.protocol import Array
from cayleyviz.scenes.backdrops import plane_scene
from cayleyviz.scenes.scene import Scene, picture_tolerance
from cayleyviz.scenes.windows import window_over_conics, window_over_points


def cycle_scene(given: object, window: Window | None, tol: float | None, fill: bool) -> Scene:
    """A cycle or a path, or a list of them. See `plot_cycle`."""
    if isinstance(given, list):
        what = f"{noun_for(given).capitalize()}s"
        return figure_scene(what, given, window, tol, fill, bulk=True)
    what = "A path"
    if isinstance(given, Cycle):
        conic_rows([given])  # refuses symbols more plainly than `kind` would
        what = f"A cycle ({given.kind})"
    return figure_scene(what, [given], window, tol, fill, bulk=False)


def noun_for(figures: Sequence[object]) -> str:
    """Choose what a title calls one of these figures."""
    has_path = any(isinstance(figure, Path) for figure in figures)
    return "path" if has_path else "cycle"


def figure_scene(
    what: str,
    given: Sequence[object],
    window: Window | None,
    tol: float | None,
    fill: bool,
    bulk: bool,
) -> Scene:
    """Cycles and paths under a title. Each gives one curve, and these keep their order."""
    figures = [_read_figure(figure) for figure in given]
    if fill:
        figures = [with_inside(figure) for figure in figures]
    cycles = [figure for figure in figures if isinstance(figure, Cycle)]
    paths = {place: figure for place, figure in enumerate(figures) if isinstance(figure, Path)}
    sigmas = [path.plane.sigma for path in paths.values()]
    chains = {place: chain_of(path) for place, path in paths.items()}
    points = [chain for chain, _ in chains.values()]

    if window is None:
        window = _window_over(cycles, sigmas, points)
    tol = picture_tolerance(window, tol)
    cycle_curves = iter(_trace_cycles(cycles, window, tol, bulk))
    path_curves = iter(trace_chains(sigmas, points, window, tol))
    curves = [
        next(path_curves) if isinstance(figure, Path) else next(cycle_curves) for figure in figures
    ]

    fills = {}
    for place, (chain, outside) in chains.items():
        if fill and outside is not None:
            fills[place] = filled(chain, outside, curves[place], window, tol)
    scene = plane_scene(what, [figure.plane for figure in figures], window, curves)
    return replace(scene, bulk=bulk, fills=fills)


def with_inside(figure: Cycle | Path) -> Cycle | Path:
    """Make a circle a closed path, which knows its inside. Anything else stays as it is."""
    if isinstance(figure, Path) or figure.kind != "circle":
        return figure
    u, v = figure.centre
    r = figure.radius
    points = (u + r, v), (u, v + r), (u - r, v), (u, v - r), (u + r, v)
    return Path(figure.plane, points, math.inf)


def _read_figure(figure: object) -> Cycle | Path:
    if not isinstance(figure, Cycle | Path):
        raise wrong_type("a Cycle, a Path or a list of them", figure)
    return figure


def _trace_cycles(cycles: list[Cycle], window: Window, tol: float, bulk: bool) -> list[Curve]:
    if bulk:
        return sample_conics(conic_rows(cycles, window.centre), window, tol)
    return [cycle.trace(window, tol) for cycle in cycles]


def _window_over(cycles: list[Cycle], sigmas: Sequence[object], chains: list[Array]) -> Window:
    """Frame the cycles, the chains' finite points, and the arcs that do not run far from those."""
    around_cycles = window_over_conics(conic_rows(cycles))
    if not chains:
        return around_cycles
    rows = np.vstack(chains)
    finite = rows[rows[:, 2] > 0, :2]
    near = window_over_points(finite, margin=1)

    seen = [finite]
    for piece in all_pieces(trace_chains(sigmas, chains, near, tol=near.size / 200)):
        stays_near = ((near.low < piece) & (piece < near.high)).all()
        if stays_near:
            seen.append(piece)
    if cycles:
        seen += [around_cycles.low, around_cycles.high]
    return window_over_points(np.vstack(seen), margin=0.05)
