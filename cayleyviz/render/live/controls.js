// The state, and the ways to change it: the address, the form, the pointer and the keys.

const DEFAULTS = { subgroup: "K", view: "direct", start: [1, 1.5], t: 0 };
const FARTHEST_START = 1000, SECONDS_A_SWEEP = 9;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] };
const MOTIONS = {
  A: "A dilates: along the real axis it moves points away from 0 and towards ∞.",
  N: "N shifts: points slide along the real axis.",
  K: "K rotates: every point comes back after t = π.",
  hyperbolic: "This generator dilates, like A: it fixes two points of the real axis, counting ∞.",
  parabolic: "This generator shifts, like N: it fixes one point of the real axis, counting ∞.",
  elliptic: "This generator rotates, like K: every point comes back.",
};

const $ = (id) => document.getElementById(id);
const form = $("controls"), fields = form.elements;
let state = { ...DEFAULTS }, animation = null, addressTimer = null, isSliding = false;

const generatorOf = (subgroup) => FORMULAS.generators[subgroup] ?? subgroup.slice(0, 3);
const group = () => subgroupOf(generatorOf(state.subgroup));
const clamp = (x, low, high) => Math.max(low, Math.min(high, x));

// Reading text, as the command line does. Each reader returns a value or throws what it expected.

function expect(condition, what) {
  if (!condition) throw new RangeError(what);
}

/** A number, or a multiple of π such as "pi", "-2π" or "3*pi". */
function readNumber(text) {
  const [, sign, factor] = text.trim().match(/^([-+]?)\s*(?:([\d.]+)\s*\*?\s*)?(?:pi|π)$/i) ?? [];
  if (sign !== undefined) return Number(sign + (factor ?? 1)) * Math.PI;
  return text.trim() ? Number(text) : NaN;
}

function readNumbers(text, pattern) {
  const cleaned = text.replace(/[−–]/g, "-").replace(/[()[\]]/g, " ").trim();
  const between = /[,;]/.test(cleaned) || !pattern.includes(",") ? /[,;]/ : /\s+/;
  const numbers = cleaned.split(between).map((part) => {
    const [top, bottom = 1, extra] = part.split("/").map(readNumber);
    return extra === undefined ? top / bottom : NaN;
  });
  const fits = numbers.length === pattern.split(",").length && numbers.every(Number.isFinite);
  expect(fits, pattern.includes(",") ? `${pattern} as numbers or fractions` : "a number, such as 0.5 or pi/4");
  return numbers;
}

const READERS = {
  subgroup(text) {
    const name = text.trim().toUpperCase();
    if (Object.hasOwn(FORMULAS.generators, name)) return name;
    expect(/\d/.test(text), "A, N, K or a generator a,b,c,d");
    const [a, b, c, d] = readNumbers(text, "a,b,c,d");
    expect(Math.abs(a + d) <= 1e-12 * Math.abs(a), "a generator of trace 0, so that d = −a");
    expect(Math.max(...[a, b, c].map(Math.abs)) > 1e-50, "a generator that is not zero");
    expect(Math.max(...[a, b, c].map(Math.abs)) < 1e50, "entries below 1e50");
    return [a, b, c, d];
  },
  view(text) {
    const name = text.trim().toLowerCase().replace("_", "-");
    const views = Object.keys(ATLAS.planes[0].views);
    expect(views.includes(name), `one of ${views.join(", ")}`);
    return name;
  },
  start(text) {
    const start = readNumbers(text, "u,v");
    expect(start.every((x) => Math.abs(x) <= FARTHEST_START), `u and v within ±${FARTHEST_START}`);
    return start;
  },
  t(text) {
    const [t] = readNumbers(text, "t"), { limit } = group();
    expect(Math.abs(t) <= limit, `a time within ±${short(limit)}`);
    return t;
  },
};

/** Take one setting from text. Return what is wrong with it, or nothing. */
function read(key, text) {
  const quoted = (words) => `“${words.length > 60 ? `${words.slice(0, 60)}…` : words}”`;
  if (!Object.hasOwn(READERS, key)) {
    return `Ignored ${quoted(key)}: expected one of ${Object.keys(READERS).join(", ")}.`;
  }
  try {
    state[key] = READERS[key](text);
    return "";
  } catch (error) {
    return `Ignored a bad ${key}: expected ${error.message}, got ${quoted(text)}.`;
  }
}

function readAddress() {
  play(false);
  clearTimeout(addressTimer);
  addressTimer = null;
  isSliding = false;
  state = { ...DEFAULTS };
  // A plus in a number is no space. The time comes last, since its limit depends on the subgroup.
  const settings = [...new URLSearchParams(location.hash.slice(1).replaceAll("+", "%2B"))];
  settings.sort(([a], [b]) => (a === "t") - (b === "t"));
  $("message").textContent = settings.map(([key, text]) => read(key, text)).join(" ").trim();
  show();
}

function writeAddress() {
  clearTimeout(addressTimer);
  addressTimer = null;
  const hash = Object.entries(state).map(([key, value]) => `${key}=${value}`).join("&");
  // In a notebook the page has no address of its own.
  if (location.protocol !== "about:") history.replaceState(null, "", `#${hash}`);
}

/** Change the state. Browsers ration new addresses, so a motion writes its own later. */
function change(changes, isMoving = false) {
  Object.assign(state, changes);
  show();
  if (isMoving) addressTimer ??= setTimeout(writeAddress, 350);
  else {
    $("message").textContent = ""; // only now, or the pictures would jump under the pointer
    writeAddress();
  }
}

// Showing the state.

const panels = ATLAS.planes.map((plane) => {
  const section = $(plane.name), picture = section.querySelector("svg");
  picture.setAttribute("viewBox", `${-MARGIN} -4 ${FULL} ${FULL}`);
  return { plane, picture, heading: section.querySelector("h2").textContent };
});

function show() {
  const subgroup = group(), isNamed = typeof state.subgroup === "string";
  const colours = ATLAS.hues[isNamed ? state.subgroup : "own"];
  for (const [name, colour] of Object.entries(colours)) {
    document.body.style.setProperty(`--${name}`, colour);
  }
  for (const panel of panels) {
    const { plane, picture } = panel;
    panel.scene = sceneOf(plane, subgroup, state);
    panel.words = describe(plane.sigma, plane.views[state.view], panel.scene);
    draw(picture, plane.views[state.view], panel.scene, colours);
    for (const [key, words] of Object.entries(panel.words)) {
      $(`${key}-${plane.name}`).textContent = words;
    }
  }
  const [p, q, r] = generatorOf(state.subgroup), step = timeStep();
  const reach = tidy(Math.round(Math.max(subgroup.reach, Math.abs(state.t)) / step) * step);
  // The slider grows to hold a distant time, but must not shrink under the hand that moves it.
  if (!isSliding) Object.assign(fields.slider, { min: -reach, max: reach, step });
  fields.slider.value = fields.t.value = state.t;
  fields.choice.value = isNamed ? state.subgroup : "own";
  fields.subgroup.value = [p, q, r, 0 - p].join(", ");
  fields.view.value = state.view;
  fields.start.value = state.start.join(", ");
  $("motion").textContent = MOTIONS[isNamed ? state.subgroup : subgroup.kind];
}

const tidy = (x) => Number(x.toPrecision(12));
const timeStep = () => tidy(10 ** Math.floor(Math.log10(group().reach / 100)));

function play(isOn) {
  cancelAnimationFrame(animation);
  animation = null;
  $("play").textContent = isOn ? "Pause" : "Play";
  let before = null, t = state.t;
  function frame(now) {
    const { reach } = group(), step = timeStep() / 10;
    t += (2 * reach * Math.min(now - (before ?? now), 100)) / (1000 * SECONDS_A_SWEEP);
    t -= 2 * reach * Math.round(t / (2 * reach));
    before = now;
    change({ t: tidy(Math.round(t / step) * step) }, true);
    animation = requestAnimationFrame(frame);
  }
  if (isOn) animation = requestAnimationFrame(frame);
}

// The form.

form.addEventListener("submit", (event) => event.preventDefault());
form.addEventListener("change", ({ target: { name, value } }) => {
  isSliding = false;
  if (name === "slider") return change({});
  const key = name === "choice" ? "subgroup" : name;
  const problem = read(key, name === "choice" && value === "own" ? "1, 2, -1, -1" : value);
  const { reach } = group();
  if (problem) $("message").textContent = problem;
  else change(key === "subgroup" ? { t: Math.abs(state.t) <= reach ? state.t : 0 } : {});
});
fields.slider.addEventListener("input", () => {
  play(false);
  isSliding = true;
  change({ t: fields.slider.valueAsNumber }, true);
});
for (const name of ["subgroup", "start", "t"]) {
  fields[name].addEventListener("focus", () => play(false));
}
$("play").addEventListener("click", () => {
  play(animation === null);
  change({});
});
$("save").addEventListener("click", () => {
  const { subgroup, view, start, t } = state;
  const title = `Subgroup ${subgroup}, ${view} view, start (${start.join(", ")}), t = ${t}`;
  const captioned = panels.map(({ picture, heading, words }) => {
    const lines = [`Point: ${words.point}`, `Orbit: ${words.kind}`, words.equation];
    return { picture, heading, lines: [...lines, `Fixed: ${words.fixed}`] };
  });
  const href = `data:image/svg+xml,${encodeURIComponent(sheetOf(title, captioned))}`;
  Object.assign(document.createElement("a"), { href, download: "three-planes.svg" }).click();
});

// Moving the start, in whichever picture: the view's inverse takes it back to the direct plane.

for (const panel of panels) {
  const { plane, picture } = panel, windowOf = () => plane.views[state.view].window;
  function startAt(u, v) {
    const [umin, umax, vmin, vmax] = windowOf(), { from } = FORMULAS.views[plane.name][state.view];
    const inView = lift(plane.sigma, [clamp(u, umin, umax), clamp(v, vmin, vmax)]);
    const start = place(apply(from, inView));
    if (start?.every((x) => Math.abs(x) <= FARTHEST_START)) {
      change({ start: start.map((x) => Number(x.toFixed(2))) }, true);
    }
  }
  function follow(event) {
    if (!picture.hasPointerCapture(event.pointerId)) return;
    const [umin, umax, , vmax] = windowOf(), unit = (umax - umin) / SIDE;
    const onScreen = new DOMPoint(event.clientX, event.clientY);
    const { x, y } = onScreen.matrixTransform(picture.getScreenCTM().inverse());
    startAt(umin + x * unit, vmax - y * unit);
  }
  picture.addEventListener("pointerdown", (event) => {
    if (event.button === 0) picture.setPointerCapture(event.pointerId);
    follow(event);
  });
  picture.addEventListener("pointermove", follow);
  picture.addEventListener("pointerup", () => change({}));
  picture.addEventListener("keydown", (event) => {
    const direction = ARROWS[event.key];
    if (!direction || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    const [umin, umax] = windowOf(), [u, v] = panel.scene.start ?? [0, 0];
    const step = (umax - umin) / (event.shiftKey ? 14 : 70);
    startAt(u + step * direction[0], v + step * direction[1]);
  });
  picture.addEventListener("keyup", ({ key }) => key in ARROWS && change({}));
}

addEventListener("hashchange", ({ newURL }) => {
  // A motion may have written its own address since the link was followed.
  if (location.href !== newURL) history.replaceState(null, "", newURL);
  readAddress();
});
readAddress();
