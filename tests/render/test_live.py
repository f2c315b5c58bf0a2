"""The live page in a real browser, against what Python computes."""

import math
import re
import shutil
from xml.etree import ElementTree

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial import KDTree

import cayleyviz as cv
from cayleyviz.cli import main
from tests.curves import along_chords
from tests.support import GEOMETRIES, ROOT, VIEWS, run_python

playwright = pytest.importorskip("playwright.sync_api")
pytestmark = pytest.mark.skipif(not shutil.which("chromium"), reason="Chromium is not installed")
SUBGROUPS = {name: name for name in "ANK"} | {
    "1,2,-1,-1": [[1, 2], [-1, -1]],
    "1,2,3,-1": [[1, 2], [3, -1]],
    "2,-4,1,-2": [[2, -4], [1, -2]],
}
SIDE = 400  # of a picture, in the units of its paths


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    path = tmp_path_factory.mktemp("live") / "explore.html"
    assert main(["explore", "-o", str(path)]) == 0
    return path


@pytest.fixture(scope="module")
def tab():
    with playwright.sync_playwright() as driver:
        flags = ["--disable-gpu", "--disable-quic"]
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"), args=flags)
        yield browser.new_page(offline=True, has_touch=True)
        browser.close()


def go(page, address):
    """Follow a link within the page, and wait until it has been read."""
    page.evaluate(
        """address => new Promise(done => {
            history.replaceState(null, "", "#elsewhere");
            addEventListener("hashchange", done, {once: true});
            location.hash = address;
        }).then(() => {})""",
        address,
    )


@pytest.fixture
def page(tab, file):
    """The page, where any error or request for another file fails the test."""
    faults = []
    listeners = {
        "pageerror": lambda error: faults.append(error),
        "request": lambda sent: sent.url.startswith(file.as_uri()) or faults.append(sent.url),
    }
    for event, listener in listeners.items():
        tab.on(event, listener)
    tab.set_viewport_size({"width": 1300, "height": 900})
    if not tab.url.startswith(file.as_uri()):
        tab.goto(file.as_uri())
    go(tab, "")
    yield tab
    for event, listener in listeners.items():
        tab.remove_listener(event, listener)
    assert not faults


def numbers(text):
    return [float(x) for x in re.findall(r"-?[\d.]+(?:e[-+]?\d+)?", text.replace("−", "-"))]


def shown(page, geometry, view):
    """A plane's readings, its window, and its curves back in the plane's own coordinates."""
    words, paths, window = page.evaluate(
        """([name, view]) => [
            [...document.querySelectorAll(`#${name} [id]`)].map(x => [x.id, x.textContent]),
            [...document.querySelectorAll(`#${name} path`)]
                .map(x => [x.classList[0], x.getAttribute("d")]),
            ATLAS.planes.find(plane => plane.name === name).views[view].window]""",
        [geometry, view],
    )
    unit = (window[1] - window[0]) / SIDE
    curves = {
        name: [
            np.reshape(numbers(piece), (-1, 2)) * [unit, -unit] + [window[0], window[3]]
            for piece in path.split("M")[1:]
        ]
        for name, path in paths
    }
    return {key.split("-")[0]: text for key, text in words}, window, curves


def assert_same_curves(drawn, expected, window):
    """Both ways, within a quarter of a pixel of a picture 400 wide."""
    pixel = (window[1] - window[0]) / SIDE
    drawn, expected = (
        [p for p in pieces if np.ptp(p, axis=0).max() > pixel] for pieces in (drawn, expected)
    )
    assert bool(drawn) == bool(expected)
    if drawn:
        first, second = (along_chords(cv.Curve(pieces), pixel / 4) for pieces in (drawn, expected))
        for points, others in [(first, second), (second, first)]:
            assert KDTree(others, balanced_tree=False).query(points)[0].max() < pixel / 4


def equation(text):
    """The coefficients of u², v², u, v and 1."""
    terms = re.findall(
        r"([-+]?)([\d.]+(?:e[-+]\d+)?)?([uv]²?)?", re.sub(r"\s", "", text[:-3]).replace("−", "-")
    )
    found = {power: float(sign + (size or "1")) for sign, size, power in terms if size or power}
    return [found.get(power, 0) for power in ("u²", "v²", "u", "v", "")]


def assert_scene_is_pythons(page, subgroup, view, start, t):
    go(page, f"subgroup={subgroup}&view={view}&start={start[0]},{start[1]}&t={t}")
    for geometry in GEOMETRIES:
        plane, (words, window, curves) = cv.Plane(geometry), shown(page, geometry, view)
        generator, tol, (u, v) = SUBGROUPS[subgroup], (window[1] - window[0]) / 20_000, start
        g = plane.cayley(view) @ plane.subgroup(generator, t)
        assert_allclose(numbers(words["point"]), g(np.array(start)), atol=5.1e-5)

        orbit = plane.orbit(generator, start, view, window, tol)
        assert_same_curves(curves["orbit"], orbit.pieces, window)
        carrier = plane.orbit_cycle(generator, start, view)
        assert words["kind"] == f"on a {carrier.kind}"
        k, l, n, m = carrier.coefficients
        terms = np.array([k, -plane.sigma * k, -2 * l, -2 * n, m])
        assert_allclose(equation(words["equation"]), terms / terms[terms != 0][0], 1e-4, 1e-12)

        # (u' - u)² - σ (v' - v)² = v' - v stands on the start.
        cycle = plane.cycle(1, u, 0.5 - plane.sigma * v, u * u - plane.sigma * v * v + v)
        assert_same_curves(curves["cycle"], g(cycle).trace(window, tol).pieces, window)


def settings(page):
    pairs = dict(pair.split("=") for pair in page.evaluate("location.hash")[1:].split("&"))
    return pairs | {"start": numbers(pairs["start"]), "t": float(pairs["t"])}


def assert_points_are_pythons(page):
    state = settings(page)
    for geometry in GEOMETRIES:
        plane = cv.Plane(geometry)
        g = plane.cayley(state["view"]) @ plane.subgroup(SUBGROUPS[state["subgroup"]], state["t"])
        reading = numbers(page.inner_text(f"output#point-{geometry}"))
        assert_allclose(reading, g(state["start"]), atol=5.1e-5)


def centre(page, selector):
    box = page.locator(selector).bounding_box()
    return np.array([box["x"] + box["width"] / 2, box["y"] + box["height"] / 2])


@pytest.mark.parametrize("view", VIEWS)
@pytest.mark.parametrize("subgroup", SUBGROUPS)
def test_readings_and_curves_are_pythons(page, subgroup, view):
    assert_scene_is_pythons(page, subgroup, view, (0.3, 2), 0.4)


@pytest.mark.parametrize(
    ("subgroup", "view", "start", "t"),
    [
        ("K", "direct", (2, 0), 0.3),  # along the real axis, through a double pole
        ("A", "cayley", (1, 1), -0.2),  # along the light cone
        ("A", "direct", (0, 1.5), 9),
        ("N", "cayley", (900, 0.5), -899.5),
        ("K", "cayley-alt", (0.1, 0.001), 1000),
    ],
)
def test_hard_orbits(page, subgroup, view, start, t):
    assert_scene_is_pythons(page, subgroup, view, start, t)


@pytest.mark.parametrize("view", ["direct", "cayley"])
def test_the_grid_flows_with_no_line_across_a_pole(page, view):
    go(page, f"subgroup=K&view={view}&t=0.9")
    reach = math.atan(1e7)
    for geometry in GEOMETRIES:
        plane, (_, window, curves) = cv.Plane(geometry), shown(page, geometry, view)
        g = plane.cayley(view) @ plane.subgroup("K", 0.9)
        lines = [lambda s, u=u: (u + 0 * s, abs(np.tan(s))) for u in np.arange(-8, 9) / 2]
        lines += [lambda s, v=v: (np.tan(s), v + 0 * s) for v in np.arange(1, 9) / 2]
        images = [
            cv.trace(lambda s, f=f, g=g: g(np.column_stack(f(s))), (-reach, reach), window, 2e-4)
            for f in lines
        ]
        assert_same_curves(curves["grid"], [p for image in images for p in image.pieces], window)


@pytest.mark.parametrize(
    ("address", "expected"),
    [
        ("subgroup=K", ["(0, −1), (0, 1)", "none", "none"]),
        ("subgroup=K&view=cayley", ["(0, 0), ∞", "none", "none"]),
        ("subgroup=N", ["∞", "∞", "∞"]),
        (
            "subgroup=A&view=cayley",
            ["(0, −1), (0, 1)", "(0, −0.5), ∞", "(−1, 0), (0, −1), (0, 1), (1, 0)"],
        ),
        ("subgroup=0,1,1,0", [*["(−1, 0), (1, 0)"] * 2, "(−1, 0), (0, −1), (0, 1), (1, 0)"]),
        ("subgroup=2,-4,1,-2", ["(2, 0)", "the line u = 2", "(2, 0)"]),
    ],
)
def test_fixed_points(page, address, expected):
    go(page, address)
    assert [" ".join(page.inner_text(f"#fixed-{name}").split()) for name in GEOMETRIES] == expected


def test_a_fixed_start_and_a_pole(page):
    go(page, "start=0,1&t=1")
    assert page.inner_text("#kind-elliptic") == "a fixed point"
    go(page, f"start=1,0&t={math.pi / 4}")
    assert [page.inner_text(f"#point-{name}") for name in GEOMETRIES] == ["∞"] * 3
    go(page, f"start=0,1&t={math.pi / 2}")
    assert page.inner_text("#point-parabolic") == "∞"


@pytest.mark.parametrize(("geometry", "view"), list(zip(GEOMETRIES, VIEWS[::-1], strict=True)))
def test_the_start_follows_the_mouse(page, geometry, view):
    page.select_option("[name=view]", view)
    ring = centre(page, f"#{geometry} .start")
    page.mouse.move(*ring)
    page.mouse.down()
    page.mouse.move(*(ring + np.array([30, -40])), steps=3)
    page.mouse.up()
    page.mouse.move(*ring)
    assert_allclose(centre(page, f"#{geometry} .start") - ring, [30, -40], atol=1.5)
    assert settings(page)["view"] == view
    assert_points_are_pythons(page)


def test_touch_on_a_phone(page):
    page.set_viewport_size({"width": 390, "height": 844})
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    (x, y), touch = centre(page, "#parabolic .start"), page.context.new_cdp_session(page)
    for kind, rise in [("touchStart", 0), ("touchMove", 20), ("touchMove", 50), ("touchEnd", None)]:
        fingers = [] if rise is None else [{"x": x, "y": y - rise}]
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    page.wait_for_function("state.start[1] > 3")
    assert_allclose(centre(page, "#parabolic .start"), [x, y - 50], atol=1.5)
    assert_points_are_pythons(page)


def test_keys_and_fields(page):
    go(page, "start=1,2")
    page.focus("#elliptic svg")
    page.keyboard.press("ArrowUp")
    page.keyboard.press("Shift+ArrowLeft")
    page.focus("[name=slider]")
    page.keyboard.press("ArrowRight")
    page.fill("[name=subgroup]", "1, 4/2, −1, -1")
    page.keyboard.press("Enter")
    assert settings(page) == {
        "subgroup": "1,2,-1,-1",
        "view": "direct",
        "start": [0.5, 2.1],
        "t": 0.01,
    }
    assert_points_are_pythons(page)


def test_a_link_survives_a_late_write_of_the_address(page):
    page.evaluate(
        """() => new Promise(done => {
            addEventListener("hashchange", () => done(), {once: true});
            location.hash = "start=3,2";
            writeAddress();
        })"""
    )
    assert page.input_value("[name=start]") == "3, 2"
    assert page.evaluate("location.hash") == "#start=3,2"


def test_play_and_send_the_link(page):
    page.check("[value=A]")
    page.click("#play")
    page.wait_for_function("document.querySelector('[name=t]').value > 0.05")
    page.click("#play")
    assert settings(page)["t"] > 0.05
    assert_points_are_pythons(page)
    before = page.inner_html("main")
    page.reload()
    assert page.inner_html("main") == before


@pytest.mark.parametrize(
    "bad",
    [
        "view=<b id=bold>",
        "subgroup=1,0,0,1",
        "subgroup=0,0,0,0",
        "subgroup=constructor",
        "start=1",
        "start=1,",
        "start=1e9,1",
        "t=%",
        "t=1/0",
        "t=1e99",
        "colour=red",
    ],
)
def test_a_bad_address_gets_a_message_as_text(page, bad):
    usual = page.inner_html("main")
    go(page, bad)
    key, value = bad.split("=", 1)
    assert page.is_visible("#message")
    assert f"“{key if key == 'colour' else value}”" in page.inner_text("#message")
    assert not page.locator("#message *").count()
    assert page.inner_html("main") == usual


def test_save_as_svg(page):
    with page.expect_download() as download:
        page.click("#save")
    root = ElementTree.parse(download.value.path()).getroot()
    orbits = root.findall(".//{http://www.w3.org/2000/svg}path[@class='orbit']")
    on_screen = [page.get_attribute(f"#{name} .orbit", "d") for name in GEOMETRIES]
    assert [(path.get("d"), path.get("stroke")) for path in orbits] == [
        (d, "#0072b2") for d in on_screen
    ]


def test_a_script_takes_the_docs_screenshot(tmp_path):
    run_python(ROOT / "docs" / "make_screenshot.py", tmp_path)
    assert (tmp_path / "explore.png").read_bytes().startswith(b"\x89PNG")


def test_the_page_in_a_notebook(page, file, tmp_path):
    live = cv.explore()
    live.save(tmp_path / "mine.html")
    assert (tmp_path / "mine.html").read_bytes() == file.read_bytes()
    page.goto("about:blank")
    page.set_content(live._repr_html_())
    frame = page.frame_locator("iframe")
    frame.locator("[name=view]").select_option("cayley")
    assert frame.locator("#fixed-elliptic").inner_text().split() == ["(0,", "0),", "∞"]


@pytest.mark.parametrize(("text", "value"), [("pi/4", 0.25), ("-2π / 3", -2 / 3), ("3 * PI", 3)])
def test_a_time_in_multiples_of_pi(page, text, value):
    page.fill("[name=t]", text)
    page.press("[name=t]", "Enter")
    assert page.text_content("#message") == ""
    assert float(page.input_value("[name=t]")) == pytest.approx(value * np.pi)
    assert not page.query_selector("a")  # alone, it has no atlas to lead back to
