"""Time cayleyviz beside its peers in one run, check that the answers agree, and print ratios.

pip install ".[benchmark]"
g++ -O2 examples/ginac_atlas.cpp -o ginac_atlas -lginac -lcln  # optional, as is ginac_traces.cpp
python examples/benchmark.py [--ginac PROGRAM] [--ginac-traces PROGRAM] [--quick] [SECTION ...]
"""

import argparse
import contextlib
import csv
import functools
import itertools
import json
import math
import shutil
import subprocess
import sys
import tempfile
import time
import timeit
import tracemalloc
from fractions import Fraction
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose

import cayleyviz as cv

SIGMAS = {"elliptic": -1, "parabolic": 0, "hyperbolic": 1}
MATRIX = [[2, 3], [5, 8]]
RANDOM = np.random.default_rng(0)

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


SECOND_CALL = """
import timeit, numpy as np, cayleyviz as cv
g, points = cv.Plane("elliptic").sl2([[2, 3], [5, 8]]), np.ones((10**6, 2))
print(timeit.repeat(lambda: g(points), number=1, repeat=2))
"""
EXACT_WORK = [
    ("Deriving the 27 orbit maps", "orbit_maps", "`galgebra`"),
    ("Symbolic inverse, 4 dimensions", "general_inverse", "the same sums in `sympy.ring`"),
    ("A product of 20 exact complex maps", "complex_word", "SymPy's matrices"),
    ("A chain of 8 exact circles", "chain_of_circles", "the numeric backend"),
    ("The trace of 12 abstract momenta", "twelve_slashes", "SymPy, only building the answer"),
    ("The trace of 8 slashed vectors", "long_trace", "SymPy, only building the answer"),
    ("Compton scattering in components", "compton", "SymPy's matrices"),
    ("The same in the centre-of-mass frame", "compton_at_rest", "SymPy's matrices"),
]


def duration(seconds):
    power = min(max(math.floor(math.log10(seconds) / 3), -2), 0)
    return f"{seconds / 1000**power:.3g} {('s', 'µs', 'ms')[power]}"


def row(work, mine, peer, theirs):
    print(f"| {work} | {duration(mine)} | {peer} | {duration(theirs)} | {theirs / mine:.3g} |")


def race(work, ours, peer, theirs, number=1):
    """Take turns, so that a busy moment hurts both alike. The first turns are a warm-up."""
    turns = [[timeit.timeit(f, number=number) for f in (ours, theirs)] for _ in range(2 * TURNS)]
    mine, other = np.median(turns[TURNS:], axis=0) / number
    row(work, mine, peer, other)


def warm_up(ours, seconds=5):
    """A loop is compiled only once NumPy has spent as long as compiling takes."""
    end = time.perf_counter() + (0 if QUICK else seconds)
    while time.perf_counter() < end:
        ours()


def median_runs(*commands):
    """Return each command's median wall time and its last output."""
    times, outputs = [[] for _ in commands], {}
    for _, (k, command) in itertools.product(range(RUNS), enumerate(commands)):
        start = time.perf_counter()
        outputs[k] = subprocess.run(command, capture_output=True, text=True, check=True).stdout
        times[k].append(time.perf_counter() - start)
    return np.median(times, axis=1), list(outputs.values())


def units(n, square=1):
    return cv.clifford_unit(cv.idx("i", n), square * np.eye(n), backend="numeric")


def dense(e, values):
    """The element whose k-th value belongs to the units that are the bits of k."""
    words = ([x for i, x in enumerate(e) if k >> i & 1] for k in range(len(values)))
    blades = (math.prod(word, start=e[0] ** 0) for word in words)
    return sum(value * blade for value, blade in zip(values, blades, strict=True))


def single_calls():
    plane = cv.Plane("elliptic")
    g, h = plane.sl2(MATRIX), plane.cayley() @ plane.subgroup("K", 0.3)
    e0, e1 = (unit.native for unit in plane.units)
    first, second = (
        [[(x + 0 * plane.units[0]).native for x in r] for r in f.matrix] for f in (g, h)
    )
    (a, b), (c, d) = first

    def point():
        v = 0.3 * e0 + 0.4 * e1
        return ((a * v + b) * (c * v + d).inv()).value[1:3]

    def product():
        return [[r[0] * second[0][j] + r[1] * second[1][j] for j in (0, 1)] for r in first]

    assert_allclose(g([0.3, 0.4]), point())
    assert g @ h == cv.Moebius(plane, [list(map(cv.from_native, r)) for r in product()])
    cycle, peer = plane.cycle(1, 0.5, 2, 1), "that point in `clifford`"
    race("`g([u, v])`", lambda: g([0.3, 0.4]), "`clifford`, by hand", point, CALLS)
    race("`g @ h`", lambda: g @ h, "`clifford`, by hand", product, CALLS)
    race("`g(cycle)`", lambda: g(cycle), peer, point, CALLS)
    race("`plane.subgroup`", lambda: plane.subgroup("K", 0.3), peer, point, CALLS)
    corners = (0, 1), (2, 0.5), (3, 7)
    race("`plane.cycle_through`", lambda: plane.cycle_through(*corners), peer, point, CALLS)
    race("`cycle.centre`", lambda: cycle.centre, peer, point, CALLS)


def dense_elements():
    for n in (3,) if QUICK else (3, 5, 8):
        x, y = (dense(units(n), RANDOM.normal(size=2**n).tolist()) for _ in range(2))
        p, q = x.native, y.native
        assert_allclose((x * y).native.value, (p * q).value, atol=1e-11)
        ours, theirs = (functools.partial(type(a).__mul__, a, b) for a, b in ((x, y), (p, q)))
        race(f"Dense product, {n} dimensions", ours, "`clifford`", theirs, CALLS)
        if n < 8:
            assert_allclose((x**-1).native.value, p.inv().value, atol=1e-9)
            ours = functools.partial(cv.clifford_inverse, x)
            race(f"Dense inverse, {n} dimensions", ours, "`clifford`", p.inv, CALLS)


def conformal_elements():
    """Our basis has two null units. `clifford` gets the same elements in Cl(4, 1)."""
    metric = np.diag([1.0, 1, 1, 0, 0])
    metric[3, 4] = metric[4, 3] = -1
    e = cv.clifford_unit(cv.idx("i", 5), metric, backend="numeric")
    x, y = (dense(e, RANDOM.normal(size=32).tolist()) for _ in range(2))
    p, q = x.native, y.native
    for what, ours, theirs in [
        ("product", lambda: x * y, lambda: p * q),
        ("inverse", lambda: 1 / x, p.inv),
    ]:
        assert_allclose(ours().native.value, theirs().value, atol=1e-9)
        race(f"Dense conformal {what}, null basis", ours, "`clifford`", theirs, CALLS)


def dense_arrays():
    from kingdon import Algebra

    def check(ours, theirs):
        expected = dict(theirs.items())
        size = np.maximum(1, abs(np.array(list(expected.values()))).max(axis=0)) ** 2
        for word, value in ours.coefficients().items():
            assert_allclose(value / size, expected[sum(1 << i for i in word)] / size, atol=1e-9)

    for n in (3,) if QUICK else (3, 4):
        values, keys = RANDOM.normal(size=(2, 2**n, POINTS // 10)), tuple(range(2**n))
        algebra = Algebra(signature=[1] * n)
        x, y = (dense(units(n), rows) for rows in values)
        p, q = (algebra.multivector(keys=keys, values=list(rows)) for rows in values)
        for what, ours, theirs in [
            ("products", functools.partial(x.__mul__, y), functools.partial(p.__mul__, q)),
            ("inverses", functools.partial(cv.clifford_inverse, x), p.inv),
        ]:
            check(ours(), theirs())
            warm_up(ours)
            race(f"10⁵ dense {what}, {n} dimensions", ours, "`kingdon`", theirs)


def motors():
    """kingdon's `sqrt` is for simple motors only, so it gets the usual formula for screws."""
    from kingdon import Algebra

    e = cv.clifford_unit(cv.idx("i", 4), np.diag([0, 1, 1, 1]), backend="numeric")
    planes = (x * y for x, y in itertools.combinations(e, 2))
    motor = sum(RANDOM.normal(size=POINTS // 10) * plane for plane in planes).exp()
    terms = {sum(1 << i for i in word): x for word, x in motor.coefficients().items()}
    peer = Algebra(3, 0, 1).multivector(keys=tuple(terms), values=list(terms.values()))
    expected = dict((1 + peer).normalized().items())
    is_clear = terms[0] > -0.99  # that formula loses digits near a full turn
    for word, value in motor.sqrt().coefficients().items():
        assert_allclose(value[is_clear], expected[sum(1 << i for i in word)][is_clear], atol=1e-9)
    for work in ("Square roots of 10⁵ motors", "The same, once compiled"):
        race(work, motor.sqrt, "`kingdon`", lambda: (1 + peer).normalized())
        warm_up(motor.sqrt)


def against_kingdon(work, ours, signature, matrix_of, points):
    """kingdon gets its fastest form: one multivector of contiguous arrays."""
    from kingdon import Algebra

    algebra, keys = Algebra(signature=signature), tuple(1 << i for i in range(len(signature)))
    (a, b), (c, d) = matrix_of([algebra.multivector(keys=(key,), values=[1.0]) for key in keys])
    v = algebra.multivector(keys=keys, values=list(np.ascontiguousarray(points.T)))

    def theirs():
        image = dict(((a * v + b) / (c * v + d)).items())
        return [image[key] for key in keys]

    # Near a pole both lose digits, in proportion to the size of the image.
    expected = np.transpose(theirs())
    size = np.maximum(1, abs(expected).max(axis=1, keepdims=True))
    assert_allclose(ours(points) / size**2, expected / size**2, rtol=0, atol=1e-11)
    warm_up(lambda: ours(points))
    race(work, lambda: ours(points), "`kingdon`", theirs)
    if signature[-1] == -1:  # no map can be quicker than reading the points and writing as many
        race("A bare copy of those points", points.copy, "`kingdon`", theirs)


def many_points():
    points = RANDOM.normal(size=(POINTS, 2))
    for geometry, sigma in SIGMAS.items():
        work, g = f"`g(points)`, 10⁶ {geometry} points", cv.Plane(geometry).sl2(MATRIX)
        against_kingdon(work, g, [-1, sigma], lambda e: [[2, 3 * e[0]], [-5 * e[0], 8]], points)
    race("The same", lambda: g(points), "a copy of the points", points.copy)

    def matrix_of(e):
        p = 0.5 * e[0] - 0.25 * e[1] + 0.75 * e[2]
        return [[1, p], [-p, 1]]

    e = units(3, -1)
    ours = functools.partial(cv.clifford_moebius_map, matrix_of(list(e)), G=e)
    work = "`clifford_moebius_map`, 10⁶ points in 3 dimensions"
    against_kingdon(work, ours, [-1] * 3, matrix_of, RANDOM.normal(size=(POINTS, 3)))

    plane, times = cv.Plane("elliptic"), RANDOM.normal(size=POINTS)
    g, z = plane.sl2(MATRIX), points.view(complex)[:, 0]

    def turned():
        cos, sin = np.cos(times), np.sin(times)
        return (cos * z + sin) / (cos - sin * z)

    for work, ours, theirs in [
        ("An array of 10⁶ K maps", lambda: plane.subgroup("K", times)(points), turned),
        ("`g.jacobian`, 10⁶ points", lambda: g.jacobian(points), lambda: 1 / (5 * z + 8) ** 2),
        ("`vector_field`, 10⁶ points", lambda: plane.vector_field("K", points), lambda: 1 + z * z),
    ]:
        assert_allclose(ours().reshape(POINTS, 2, -1)[..., 0] @ [1, 1j], theirs(), rtol=1e-9)
        warm_up(ours, 20)  # most of a K map's time is its sine and cosine, which do not count
        race(work, ours, "NumPy's complex numbers", theirs)


def pictures():
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.collections import PatchCollection
    from matplotlib.figure import Figure
    from matplotlib.patches import Circle

    plane, rows = cv.Plane("elliptic"), RANDOM.uniform(0, [1, 1, 0.01], (POINTS // 100, 3)).tolist()
    cycles = [plane.cycle_about((u, v), r) for u, v, r in rows]

    def drawn(add):
        figure = Figure()
        add(figure.add_subplot())
        FigureCanvasAgg(figure).draw()

    def patches(ax):
        ax.add_collection(
            PatchCollection(
                [Circle((u, v), r) for u, v, r in rows], facecolor="none", edgecolor="k"
            )
        )

    ours = functools.partial(drawn, lambda ax: cv.plot_cycle(cycles, ax))
    race("Drawing 10⁴ circles", ours, "a `PatchCollection`", functools.partial(drawn, patches))

    from heptagonal_tiling import draw

    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        with contextlib.redirect_stdout(None):
            mine = np.median(timeit.repeat(lambda: draw(POINTS // 100), number=1, repeat=RUNS))
        other = min(timeit.repeat(functools.partial(drawn, patches), number=1, repeat=RUNS))
    row("A tiling of 10⁴ triangles, built, filled and saved", mine, "those circles", other)


def exact_work(function, package="cayleyviz"):
    return [sys.executable, Path(__file__).with_name("exact_work.py"), function, package]


def race_processes(work, ours, peer, theirs, rtol=1e-10):
    """Each command prints its own time, and numbers from its answer."""
    seconds = []
    for _ in range(RUNS):
        (mine, first), (other, second) = (
            json.loads(subprocess.check_output(x)) for x in (ours, theirs)
        )
        assert_allclose(first, second, rtol=rtol)
        seconds.append((mine, other))
    mine, other = np.median(seconds, axis=0)
    row(work, mine, peer, other)


def formulas():
    for work, function, peer in EXACT_WORK[:3:2] if QUICK else EXACT_WORK:
        rtol = 1e-6 if "circles" in function else 1e-10
        race_processes(work, exact_work(function), peer, exact_work(function, "peer"), rtol)


def form_program(count):
    """FORM's Compton, or its trace of so many slashes, and the values to compare answers by."""
    if not count:
        return """Vectors p,k,q; Indices a,b; Symbols m,x,y;
        Local F = (g_(1,p)+g_(1,k)-g_(1,q)+m)
          * (g_(1,a)*(g_(1,p)+g_(1,k)+m)*g_(1,b)/x - g_(1,b)*(g_(1,p)-g_(1,q)+m)*g_(1,a)/y)
          * (g_(1,p)+m)
          * (g_(1,b)*(g_(1,p)+g_(1,k)+m)*g_(1,a)/x - g_(1,a)*(g_(1,p)-g_(1,q)+m)*g_(1,b)/y) / 16;
        tracen,1; id p.p=m^2; id k.k=0; id q.q=0; id p.k=x; id p.q=y; id k.q=x-y;
        .sort
        id m=1; id x^m?=2^m; id y^m?=3^m;"""
    names, pairs = ",".join(f"p{i}" for i in range(count)), itertools.combinations(range(count), 2)
    values = "\n".join(f"id p{i}.p{j}={1 + (i * j + i + j) % 7};" for i, j in pairs)
    return f"Vectors {names}; Local F = g_(1,{names}); tracen,1;\n.sort\n{values}"


def traces():
    """FORM's time is that of its whole process, up to the end of the trace."""
    works = [("Compton scattering in dot products", "abstract_compton", 0)]
    works += [("The trace of 10 abstract momenta", "ten_slashes", 10)]
    works += [("The trace of 12 abstract momenta", "twelve_slashes", 12)]
    for work, function, count in works[: 1 if QUICK else None]:
        if GINAC_TRACES and count < 12:
            race_processes(
                work, exact_work(function), "GiNaC", [GINAC_TRACES, str(count or "compton")]
            )
        if not shutil.which("form"):
            continue
        with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
            Path("whole.frm").write_text(f"{form_program(count)}\nPrint;\n.end\n")
            Path("timed.frm").write_text(form_program(count).split(".sort")[0] + ".end\n")
            (other, _), (_, output) = median_runs(
                ["form", "-q", "timed.frm"], ["form", "-q", "whole.frm"]
            )
        runs = [json.loads(subprocess.check_output(exact_work(function))) for _ in range(RUNS)]
        answer = Fraction("".join(output.rpartition("F =")[2].partition(";")[0].split()))
        assert_allclose(runs[0][1], float(answer))
        row(work, np.median([seconds for seconds, _ in runs]), "FORM", other)


def exact_calls():
    def calls(backend):
        plane, half = cv.Plane("elliptic", backend), Fraction(1, 2)
        g, h, cycle = plane.sl2(MATRIX), plane.sl2([[1, half], [3, 4]]), plane.cycle(1, half, 2, 1)
        return {
            "g @ h": lambda: g @ h,
            "g(cycle)": lambda: g(cycle),
            "g([u, v])": lambda: g([3, 4]),
        }

    ours, theirs = calls("symbolic"), calls("numeric")
    assert cv.compare_backends(lambda backend: [call() for call in calls(backend).values()])
    for work in ours:
        race(f"Exact `{work}`", ours[work], "the numeric backend", theirs[work], CALLS)


def whole_runs():
    from scipy.spatial import KDTree

    (mine, other), outputs = median_runs(
        *([sys.executable, "-c", x] for x in FIRST_RESULT.values())
    )
    assert_allclose(*map(json.loads, outputs))
    row("A new process, to its first Möbius image", mine, "`clifford`", other)
    runs = [subprocess.check_output([sys.executable, "-c", SECOND_CALL]) for _ in range(RUNS)]
    first, second = np.median([json.loads(times) for times in runs], axis=0)
    row("A new process, its second `g(points)`", second, "its first", first)
    if not GINAC:
        return
    with tempfile.TemporaryDirectory() as folder:
        atlas = [sys.executable, "-m", "cayleyviz", "atlas", "--out", folder, "--format"]
        (table, drawn, other), outputs = median_runs([*atlas, "csv"], [*atlas, "png"], [GINAC])
        rows = list(csv.DictReader(Path(folder, "nodes.csv").read_text().splitlines()))
    # Every visible node, with its tangent, is among the baseline's nine-digit lines.
    ours = [[float(r[k]) for k in ("u", "v", "du", "dv")] for r in rows if r["visible"] == "1"]
    theirs = np.loadtxt([line for line in outputs[2].splitlines() if line != "pole"])
    inside = np.array(ours)[abs(np.array(ours)[:, :2]).max(axis=1) < 24.999]
    assert KDTree(theirs).query(inside)[0].max() < 1e-5
    row("`atlas --format csv`", table, "GiNaC, the grids", other)
    row("`atlas`, with every picture", drawn, "GiNaC, the grids", other)


def memory():
    print("\n| Work | Input and output | Memory beyond them | Time over that of a tenth |")
    print("|---|---|---|---|")

    def measure(work, operation, make, count, size):
        small, large = make(count // 10), make(count)
        warm_up(lambda: operation(large))
        tenth, whole = (
            min(timeit.repeat(functools.partial(operation, x), number=1, repeat=RUNS))
            for x in (small, large)
        )
        tracemalloc.start()
        operation(large)
        beyond = tracemalloc.get_traced_memory()[1] - count * size
        tracemalloc.stop()
        sizes = f"{2 * count * size / 1e6:.0f} MB | {beyond / 1e6:.0f} MB"
        print(f"| {work} | {sizes} | {whole / tenth:.1f} |")

    g = cv.Plane("hyperbolic").sl2(MATRIX)
    measure("`g(points)`, 10⁷ points", g, lambda k: RANDOM.normal(size=(k, 2)), 10 * POINTS, 16)
    for n in (5,) if QUICK else (5, 6):

        def make(count, n=n):
            return dense(units(n), RANDOM.normal(size=(2**n, count)))

        measure(
            f"10⁵ dense inverses, {n} dimensions", cv.clifford_inverse, make, POINTS // 10, 8 * 2**n
        )


SECTIONS = [
    single_calls,
    dense_elements,
    conformal_elements,
    dense_arrays,
    motors,
    many_points,
    pictures,
    formulas,
    traces,
    exact_calls,
    whole_runs,
    memory,
]

parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
parser.add_argument("sections", nargs="*", help=", ".join(x.__name__ for x in SECTIONS))
parser.add_argument("--ginac", metavar="PROGRAM", help="the built examples/ginac_atlas.cpp")
parser.add_argument("--ginac-traces", metavar="PROGRAM", help="the built ginac_traces.cpp")
parser.add_argument("--quick", action="store_true", help="check the answers on small inputs")
options = parser.parse_args()
QUICK, GINAC, GINAC_TRACES = options.quick, options.ginac, options.ginac_traces
POINTS, TURNS, CALLS, RUNS = (10_000, 1, 1, 1) if QUICK else (1_000_000, 15, 200, 5)

print("| Work | cayleyviz | Peer | Its time | Speed-up |\n|---|---|---|---|---|")
for section in SECTIONS:
    if section.__name__ in options.sections or not options.sections:
        section()
