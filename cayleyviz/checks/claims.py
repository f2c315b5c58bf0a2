"""The paper's claims about orbits, transversals and cycles, in words and with their equations."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial

from cayleyviz.checks import cycle_laws, orbit_shapes
from cayleyviz.checks.proof import Claim, Equations
from cayleyviz.geometry.names import GEOMETRIES


def claims() -> Iterator[Claim]:
    """Yield every claim."""
    yield from _in_every_geometry(
        "K-orbit",
        "The K-orbit through (0, h) is u² - σv² - (1/h - σh) v + 1 = 0",
        orbit_shapes.on_k_orbit,
    )
    yield from _in_every_geometry(
        "K-curvature",
        "Its curvature at (0, h) is 2h / (1 + σh²), up to sign",
        orbit_shapes.curvature,
    )
    yield from _in_every_geometry(
        "K-transversal",
        "K-transversals are u² - σv² + 2u cot 2t - 1 = 0",
        orbit_shapes.on_k_transversal,
    )
    yield from _in_every_geometry(
        "cycle-image",
        "A real matrix moves (k, l, n, m) by one law for every σ",
        cycle_laws.image,
    )
    yield from _in_every_geometry(
        "orthogonality",
        "km' + k'm - 2ll' + 2σnn' is invariant; zero means orthogonal",
        cycle_laws.orthogonality,
    )
    yield from _foci_of_k_orbits()
    for scale in (Fraction(1, 2), Fraction(1)):
        yield from _in_a_parabolic_disk("cayley", scale)
        yield from _in_a_parabolic_disk("cayley-alt", scale)


def _in_every_geometry(name: str, statement: str, equations: Equations) -> Iterator[Claim]:
    for geometry in GEOMETRIES:
        yield Claim(f"{name}-{geometry}", statement, geometry, "K", equations)


def _foci_of_k_orbits() -> Iterator[Claim]:
    claim = partial(Claim, subgroup="K", measured=orbit_shapes.focal_distances)
    yield claim(
        "K-circle",
        "K-orbits are circles about (0, (h + 1/h)/2) of radius |h - 1/h|/2",
        "elliptic",
        equations=orbit_shapes.circle,
    )
    yield claim(
        "K-parabola",
        "On a K-orbit, the distance to (0, h + 1/(4h)), less v, is 1/(4h) - h",
        "parabolic",
        equations=orbit_shapes.parabola,
    )
    yield claim(
        "K-hyperbola",
        "On a K-orbit, the distances to (0, (h - 1/h)/2 ± (h + 1/h)/√2) differ by ±(h + 1/h)",
        "hyperbolic",
        equations=orbit_shapes.hyperbola,
    )


def _in_a_parabolic_disk(view: str, scale: Fraction) -> Iterator[Claim]:
    claim = partial(Claim, geometry="parabolic", view=view, scale=scale)
    opening = 1 if view == "cayley" else -1
    for subgroup in ("A", "N"):
        yield claim(
            f"{subgroup}-focal-length-{view}-s={scale}",
            f"{subgroup}-orbits are parabolas of focal length {opening}/(4s)",
            subgroup=subgroup,
            equations=partial(orbit_shapes.focal_length, opening),
        )
    sign = "-" if opening > 0 else "+"
    yield claim(
        f"A-vertices-{view}-s={scale}",
        f"The vertices of the A-orbits lie on v = -s {sign} s u²",
        subgroup="A",
        equations=partial(orbit_shapes.vertices, opening),
    )
