// The state, and the ways to change it: the address, the form, the pointer and the keys.

const SECONDS_A_SWEEP = 9;
const LONGEST_FRAME_MS = 100; // so that the motion does not jump after a pause
const ADDRESS_DELAY_MS = 350;
const FIRST_OWN_GENERATOR = "1, 2, -1, -1";
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] };
const MOTIONS = {
  A: "A dilates: along the real axis it moves points away from 0 and towards ∞.",
  N: "N shifts: points slide along the real axis.",
  K: "K rotates: every point comes back after t = π.",
  hyperbolic: "This generator dilates, like A: it fixes two points of the real axis, counting ∞.",
  parabolic: "This generator shifts, like N: it fixes one point of the real axis, counting ∞.",
  elliptic: "This generator rotates, like K: every point comes back.",
};

const byId = (id) => document.getElementById(id);
const form = byId("controls");
const fields = form.elements;
/** For each plane, its elements. `show` adds the `scene` and the `words` that they show. */
const panels = ATLAS.planes.map((plane) => {
  const section = byId(plane.name);
  const picture = section.querySelector("svg");
  picture.setAttribute("viewBox", `${-MARGIN} -4 ${FULL} ${FULL}`);
  return { plane, picture, heading: section.querySelector("h2").textContent };
});

/** The four settings. */
let state = { ...DEFAULTS };
/** The pending frame of the motion, and the pending write of the address; null if there is none. */
let animation = null;
let addressTimer = null;
let isSliding = false;

const currentSubgroup = () => subgroupOf(generatorOf(state.subgroup));
const windowOf = (plane) => plane.views[state.view].window;

// Changing the state.

/** Show a change that goes on. Browsers ration new addresses, so this one is written later. */
function move(changes) {
  Object.assign(state, changes);
  show();
  addressTimer ??= setTimeout(writeAddress, ADDRESS_DELAY_MS);
}

/** Show the state once a change is over. */
function settle() {
  show();
  byId("message").textContent = ""; // only now, or the pictures would jump under the pointer
  writeAddress();
}

// The address.

function cancelLateAddress() {
  clearTimeout(addressTimer);
  addressTimer = null;
}

function readAddress() {
  pause();
  cancelLateAddress();
  isSliding = false;
  const { settings, message } = readLink(location.hash);
  state = settings;
  byId("message").textContent = message;
  show();
}

function writeAddress() {
  cancelLateAddress();
  const isInNotebook = location.protocol === "about:"; // where the page has no address of its own
  if (!isInNotebook) history.replaceState(null, "", linkTo(state));
}

// Showing the state.

function show() {
  const subgroup = currentSubgroup();
  const choice = isNamed(state.subgroup) ? state.subgroup : "own";
  const colours = ATLAS.hues[choice];
  for (const [name, colour] of Object.entries(colours)) {
    document.body.style.setProperty(`--${name}`, colour);
  }
  for (const panel of panels) showPanel(panel, subgroup, colours);
  showForm(subgroup, choice);
  byId("motion").textContent = MOTIONS[choice === "own" ? subgroup.kind : choice];
}

function showPanel(panel, subgroup, colours) {
  const { plane, picture } = panel;
  panel.scene = sceneOf(plane, subgroup, state);
  panel.words = describe(plane.sigma, windowOf(plane), panel.scene);
  draw(picture, plane.views[state.view], panel.scene, colours);
  for (const [key, words] of Object.entries(panel.words)) {
    byId(`${key}-${plane.name}`).textContent = words;
  }
}

function showForm(subgroup, choice) {
  // The slider grows to hold a distant time, but must not shrink under the hand that moves it.
  if (!isSliding) {
    const step = timeStep(subgroup);
    const reach = roundTo(step, Math.max(subgroup.reach, Math.abs(state.t)));
    Object.assign(fields.slider, { min: -reach, max: reach, step });
  }
  const [p, q, r] = generatorOf(state.subgroup);
  fields.slider.value = state.t;
  fields.t.value = state.t;
  fields.choice.value = choice;
  fields.subgroup.value = [p, q, r, -p].join(", ");
  fields.view.value = state.view;
  fields.start.value = state.start.join(", ");
}

// Time.

/** Drop the rounding error from a short decimal. */
const tidy = (x) => Number(x.toPrecision(12));
const roundTo = (step, x) => tidy(Math.round(x / step) * step);

/** The power of ten that cuts a subgroup's reach into between 100 and 1000 steps. */
const timeStep = ({ reach }) => tidy(10 ** Math.floor(Math.log10(reach / 100)));

function pause() {
  cancelAnimationFrame(animation);
  animation = null;
  byId("play").textContent = "Play";
}

/** Sweep the time from -reach to reach, again and again. */
function play() {
  let t = state.t; // which the state holds only rounded
  let before = null;
  function frame(now) {
    const subgroup = currentSubgroup();
    const sweep = 2 * subgroup.reach;
    const elapsed = before === null ? 0 : Math.min(now - before, LONGEST_FRAME_MS);
    before = now;
    t += (sweep * elapsed) / (1000 * SECONDS_A_SWEEP);
    t -= sweep * Math.round(t / sweep);
    move({ t: roundTo(timeStep(subgroup) / 10, t) });
    animation = requestAnimationFrame(frame);
  }
  byId("play").textContent = "Pause";
  animation = requestAnimationFrame(frame);
}

// The form.

function readField(name, text) {
  const problem = readInto(state, name, text);
  if (problem) {
    byId("message").textContent = problem;
    return;
  }
  if (name === "subgroup" && Math.abs(state.t) > currentSubgroup().reach) state.t = 0;
  settle();
}

function saveSheet() {
  const { subgroup, view, start, t } = state;
  const title = `Subgroup ${subgroup}, ${view} view, start (${start.join(", ")}), t = ${t}`;
  const captioned = panels.map(({ picture, heading, words }) => {
    const { point, kind, equation, fixed } = words;
    const lines = [`Point: ${point}`, `Orbit: ${kind}`, equation, `Fixed: ${fixed}`];
    return { picture, heading, lines };
  });
  const link = document.createElement("a");
  link.href = `data:image/svg+xml,${encodeURIComponent(sheetOf(title, captioned))}`;
  link.download = "three-planes.svg";
  link.click();
}

form.addEventListener("submit", (event) => event.preventDefault());
form.addEventListener("change", (event) => {
  const { name, value } = event.target;
  isSliding = false;
  if (name === "slider") settle();
  else if (name === "choice") readField("subgroup", value === "own" ? FIRST_OWN_GENERATOR : value);
  else readField(name, value);
});
fields.slider.addEventListener("input", () => {
  pause();
  isSliding = true;
  move({ t: fields.slider.valueAsNumber });
});
for (const name of ["subgroup", "start", "t"]) fields[name].addEventListener("focus", pause);
byId("play").addEventListener("click", () => {
  if (animation === null) play();
  else pause();
  settle();
});
byId("save").addEventListener("click", saveSheet);

// Moving the start, in whichever picture.

/** Put the start at a place of a picture. The view's inverse takes it back to the direct plane. */
function moveStart(plane, [u, v]) {
  const [umin, umax, vmin, vmax] = windowOf(plane);
  const inView = lift(plane.sigma, [clamp(u, umin, umax), clamp(v, vmin, vmax)]);
  const start = placeOf(apply(FORMULAS.views[plane.name][state.view].from, inView));
  if (start !== null && isAllowedStart(start)) {
    move({ start: start.map((x) => Number(x.toFixed(2))) });
  }
}

function followPointer({ plane, picture }, event) {
  if (!picture.hasPointerCapture(event.pointerId)) return;
  const onScreen = new DOMPoint(event.clientX, event.clientY);
  const { x, y } = onScreen.matrixTransform(picture.getScreenCTM().inverse());
  moveStart(plane, placeAtPixel(windowOf(plane), [x, y]));
}

function followKey({ plane, scene }, event) {
  if (!(event.key in ARROWS) || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  const [umin, umax] = windowOf(plane);
  const stepsAcross = event.shiftKey ? 14 : 70;
  const step = (umax - umin) / stepsAcross;
  const [u, v] = scene.start ?? [0, 0];
  const [du, dv] = ARROWS[event.key];
  moveStart(plane, [u + step * du, v + step * dv]);
}

for (const panel of panels) {
  const { picture } = panel;
  picture.addEventListener("pointerdown", (event) => {
    if (event.button === 0) picture.setPointerCapture(event.pointerId);
    followPointer(panel, event);
  });
  picture.addEventListener("pointermove", (event) => followPointer(panel, event));
  picture.addEventListener("pointerup", settle);
  picture.addEventListener("keydown", (event) => followKey(panel, event));
  picture.addEventListener("keyup", (event) => {
    if (event.key in ARROWS) settle();
  });
}

addEventListener("hashchange", ({ newURL }) => {
  // A motion may have written its own address since the link was followed.
  if (location.href !== newURL) history.replaceState(null, "", newURL);
  readAddress();
});
readAddress();
