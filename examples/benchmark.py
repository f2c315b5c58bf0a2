"""Time cayleyviz beside its peers in one run, check that the answers agree, and print ratios.

    pip install ".[benchmark]"
    python examples/benchmark.py [--ginac PROGRAM] [--quick]

PROGRAM is a built GiNaC baseline: it computes the atlas's grids and prints one line a node.
"""

import argparse
import contextlib
import csv
import functools
import io
import itertools
import json
import statistics
import subprocess
import sys
import tempfile
import time
import timeit
import tracemalloc
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose

SIGMAS = {"elliptic": -1, "parabolic": 0, "hyperbolic": 1}

FIRST_RESULT = {
    "cayleyviz": """
import cayleyviz as cv
e = cv.clifford_unit(cv.idx("i", 2), [[-1, 0], [0, 1]], backend="numeric")
print(cv.clifford_moebius_map([[2, 3 * e[0]], [-5 * e[0], 8]], [0.3, 0.4], e))
""",
    "clifford": """
import clifford
e0, e1 = clifford.Layout([-1, 1]).basis_vectors_lst
v = 0.3 * e0 + 0.4 * e1
print(((2 * v + 3 * e0) * (-5 * e0 * v + 8).inv()).value[1:3].tolist())
""",
}


def row(work, ours, peer, ratio, target):
    print(f"| {work} | {ours} | {peer} | {ratio} | {target} |", flush=True)


def best_times(*functions, repeats, number=1, burst=3):
    """Take turns, so that a busy moment hurts every contender alike.

    The first call of a burst pays the page faults for memory that the previous contender gave back.
    """
    rounds = [
        [min(timeit.repeat(f, number=number, repeat=burst)) for f in functions]
        for _ in range(repeats)
    ]
    return np.min(rounds, axis=0) / number


def median_runs(*commands, repeats):
    """Return each command's median wall time and its output."""
    times, outputs = [[] for _ in commands], {}
    for _, (k, command) in itertools.product(range(repeats), enumerate(commands)):
        start = time.perf_counter()
        outputs[k] = subprocess.run(command, capture_output=True, text=True, check=True).stdout
        times[k].append(time.perf_counter() - start)
    return [statistics.median(seconds) for seconds in times], list(outputs.values())


def kingdon_map(signature, matrix_of, points):
    """Prepare kingdon's fastest form: one multivector of contiguous arrays."""
    from kingdon import Algebra

    algebra = Algebra(signature=signature)
    units = [algebra.multivector(keys=(1 << i,), values=[1.0]) for i in range(len(signature))]
    (a, b), (c, d) = matrix_of(units)
    keys = tuple(1 << i for i in range(len(signature)))
    v = algebra.multivector(keys=keys, values=list(np.ascontiguousarray(points.T)))

    def apply():
        image = (a * v + b) / (c * v + d)
        return [dict(image.items())[key] for key in keys]

    return apply


def against_kingdon(work, ours, theirs, count, repeats, target):
    # Near a pole both lose digits, in proportion to the size of the image.
    expected = np.transpose(theirs())
    size = np.maximum(1, abs(expected).max(axis=1, keepdims=True))
    assert_allclose(ours() / size**2, expected / size**2, rtol=0, atol=1e-11)
    mine, peer = best_times(ours, theirs, repeats=repeats) / count * 1e9
    row(
        work,
        f"{mine:.1f} ns a point",
        f"kingdon {peer:.1f} ns",
        f"{peer / mine:.1f}× as fast",
        target,
    )


def plane_maps(cv, count, repeats):
    points = np.random.default_rng(0).normal(size=(count, 2))
    for geometry, sigma in SIGMAS.items():
        g = cv.Plane(geometry).sl2([[2, 3], [5, 8]])
        theirs = kingdon_map([-1, sigma], lambda e: [[2, 3 * e[0]], [-5 * e[0], 8]], points)
        work = f"`g(points)`, {geometry}"
        against_kingdon(work, lambda g=g: g(points), theirs, count, repeats, "8×")
    mine, copy = best_times(lambda: g(points), points.copy, repeats=repeats) / count * 1e9
    row(
        "`g(points)`, hyperbolic",
        f"{mine:.1f} ns",
        f"a copy {copy:.1f} ns",
        f"{mine / copy:.1f}× the time",
        "aim: 1×",
    )
    times = best_times(lambda: g(points), theirs, points.copy, theirs, repeats=repeats, burst=1)
    mine, peer, copy, _ = times / count * 1e9
    row(
        "The same, one call after other large work",
        f"{mine:.1f} ns",
        f"kingdon {peer:.1f} ns, a copy {copy:.1f} ns",
        f"{peer / mine:.1f}× as fast",
        "",
    )


def space_maps(cv, count, repeats):
    def matrix_of(e):  # shift by p, invert, shift by q
        p, q = (sum(w * (i + 1) * unit for i, unit in enumerate(e)) for w in (0.5, -0.25))
        q = q + e[0]
        return [[q, q * p + 1], [1, p]]

    for n in (3, 4):
        points = np.random.default_rng(n).normal(size=(count, n))
        e = cv.clifford_unit(cv.idx("i", n), -np.eye(n), backend="numeric")
        ours = functools.partial(cv.clifford_moebius_map, matrix_of(list(e)), points, e)
        theirs = kingdon_map([-1] * n, matrix_of, points)
        against_kingdon(
            f"`clifford_moebius_map`, {n} dimensions", ours, theirs, count, repeats, "1×"
        )


def scaling(cv, count, repeats):
    g = cv.Plane("hyperbolic").sl2([[2, 3], [5, 8]])
    many = np.random.default_rng(1).normal(size=(10 * count, 2))
    g(many)
    tracemalloc.start()
    g(many)
    peak = many.nbytes + tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    floor = 2 * many.nbytes
    row(
        f"Memory, {10 * count:,} points",
        f"{peak / 1e6:.0f} MB",
        f"input and output {floor / 1e6:.0f} MB",
        f"{peak / floor:.2f}×",
        "1.2×",
    )
    # Keep the parts, so that both sizes pay for fresh memory.
    whole, parts = best_times(
        lambda: g(many), lambda: [g(part) for part in np.split(many, 10)], repeats=repeats
    )
    row(
        f"Time, {10 * count:,} points",
        f"{whole * 1e3:.0f} ms",
        f"ten tenths {parts * 1e3:.0f} ms",
        f"{whole / parts:.2f}× the time",
        "linear",
    )


def one_product(cv, repeats):
    e0, e1 = cv.Plane("hyperbolic").units
    x, y = 1.5 + 2 * e0 - e1 + 0.5 * e0 * e1, 0.25 - e0 + 3 * e1 + 2 * e0 * e1
    p, q = x.native, y.native
    assert_allclose((x * y).native.value, (p * q).value)
    mine, peer = best_times(lambda: x * y, lambda: p * q, repeats=repeats, number=2000) * 1e6
    row(
        "One product of full plane multivectors",
        f"{mine:.1f} µs",
        f"clifford {peer:.1f} µs",
        f"{mine / peer:.2f}× the time",
        "1.5×",
    )


def start_up(cv, repeats):
    commands = [[sys.executable, "-c", code] for code in FIRST_RESULT.values()]
    (mine, peer), outputs = median_runs(*commands, repeats=repeats)
    assert_allclose(*map(json.loads, outputs))
    row(
        "New process to first Möbius result",
        f"{mine:.2f} s",
        f"clifford {peer:.2f} s",
        f"{mine / peer:.2f}× the time",
        "0.5×",
    )

    def first_map(metric):
        e = cv.clifford_unit(cv.idx("i", len(metric)), metric, backend="numeric")
        cv.clifford_moebius_map([[0, 1], [1, e[0]]], [0.3] * len(metric), e)

    metrics = [[[1, 0], [0, 2]], [[0, 1], [1, 3]], np.diag([1, -1, 0]), np.diag([1, -1, -1, -1])]
    slowest = max(timeit.timeit(functools.partial(first_map, m), number=1) for m in metrics)
    row(
        "Each further metric, 2 to 4 dimensions", f"{slowest * 1e3:.1f} ms at most", "", "", "10 ms"
    )


def derive(package):
    """Derive the 27 orbit maps in this process; print the time and their values at one point."""
    import sympy
    from galgebra.ga import Ga

    import cayleyviz as cv

    t, x, y = sympy.symbols("t x y", real=True)

    def with_cayleyviz(sigma):
        plane = cv.Plane(sigma, backend="symbolic")
        for subgroup, view in itertools.product("ANK", ["direct", "cayley", "cayley-alt"]):
            yield (plane.cayley(view) @ plane.subgroup(subgroup, t))([x, y])

    def with_galgebra(sigma):
        ga = Ga("e0 e1", g=[-1, sigma])
        (e0, e1), one = ga.mv(), ga.mv(sympy.S.One)

        def times(g, h):
            return [[r[0] * h[0][j] + r[1] * h[1][j] for j in (0, 1)] for r in g]

        if sigma:
            first = [[one, -e1], [sigma * e1, one]]
            second = times(first, [[one, e0], [e0, one]])
        else:
            first, second = ([[one, -e1 / 2], [sign * e1 / 2, one]] for sign in (-1, 1))
        cos, sin = sympy.cos(t) * one, sympy.sin(t) * e0
        subgroups = [
            [[sympy.exp(t) * one, 0 * one], [0 * one, sympy.exp(-t) * one]],
            [[one, t * e0], [0 * one, one]],
            [[cos, sin], [sin, cos]],
        ]
        for g, view in itertools.product(subgroups, [None, first, second]):
            (a, b), (c, d) = times(view, g) if view else g
            v = x * e0 + y * e1
            yield ((a * v + b) * (c * v + d).inv()).blade_coefs([e0, e1])

    maps_of = with_cayleyviz if package == "cayleyviz" else with_galgebra
    start = time.perf_counter()
    with contextlib.redirect_stdout(io.StringIO()):
        maps = [image for sigma in SIGMAS.values() for image in maps_of(sigma)]
    seconds = time.perf_counter() - start
    values = [[float(part.subs({t: 0.3, x: 0.7, y: 1.9})) for part in image] for image in maps]
    print(json.dumps([seconds, values]))


def derivation(repeats):
    commands = [[sys.executable, __file__, "--derive", name] for name in ("cayleyviz", "galgebra")]
    runs = [map(json.loads, median_runs(*commands, repeats=1)[1]) for _ in range(repeats)]
    seconds = []
    for (mine, ours), (peer, theirs) in runs:
        assert_allclose(ours, theirs, rtol=1e-10)
        seconds.append((mine, peer))
    mine, peer = np.median(seconds, axis=0)
    row(
        "Deriving the 27 orbit maps",
        f"{mine:.2f} s",
        f"galgebra {peer:.2f} s",
        f"{peer / mine:.1f}× as fast",
        "1×",
    )


def whole_atlas(ginac, repeats):
    from scipy.spatial import KDTree

    with tempfile.TemporaryDirectory() as folder:
        atlas = [sys.executable, "-m", "cayleyviz", "atlas", "--out", folder, "--format"]
        commands = [[*atlas, "csv"], [*atlas, "png"], *([[ginac]] if ginac else [])]
        (table, pictures, *baseline), outputs = median_runs(*commands, repeats=repeats)
        rows = list(csv.DictReader(Path(folder, "nodes.csv").read_text().splitlines()))
    peer = table_ratio = pictures_ratio = "not run"
    if ginac:
        # Every visible node, with its tangent, is among the baseline's nine-digit lines.
        ours = [[float(r[k]) for k in ("u", "v", "du", "dv")] for r in rows if r["visible"] == "1"]
        theirs = np.loadtxt([line for line in outputs[2].splitlines() if line != "pole"])
        inside = np.array(ours)[abs(np.array(ours)[:, :2]).max(axis=1) < 24.999]
        assert KDTree(theirs).query(inside)[0].max() < 1e-5
        peer = f"GiNaC {baseline[0]:.2f} s"
        table_ratio = f"{baseline[0] / table:.1f}× as fast"
        pictures_ratio = f"{pictures / baseline[0]:.1f}× the time"
    row("`atlas --format csv`, whole process", f"{table:.2f} s", peer, table_ratio, "1.5×; aim: 3×")
    row("`atlas`, all PNG pictures and the GIF", f"{pictures:.2f} s", peer, pictures_ratio, "3×")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--ginac", metavar="PROGRAM", help="the built GiNaC baseline")
    parser.add_argument("--quick", action="store_true", help="check the answers; rough times")
    parser.add_argument("--derive", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.derive:
        derive(options.derive)
        return

    import cayleyviz as cv

    count, repeats, runs = (200_000, 1, 1) if options.quick else (1_000_000, 15, 5)
    print("| Work | cayleyviz | Peer | Ratio | Target |\n|---|---|---|---|---|")
    plane_maps(cv, count, repeats)
    space_maps(cv, count, repeats)
    scaling(cv, count, repeats)
    one_product(cv, repeats)
    start_up(cv, runs)
    derivation(runs)
    whole_atlas(options.ginac, runs)


if __name__ == "__main__":
    main()
