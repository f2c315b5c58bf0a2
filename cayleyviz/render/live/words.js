// A scene in words: the readings under each picture.

const NO_BREAK = "\u00a0";

const withMinus = (text) => text.replaceAll("-", "−");

/** A number to five digits at most. */
const short = (x) => withMinus(String(Number(x.toPrecision(5))));

/** Whether there is such a place, and in the window. */
const isInSight = (box, place) => place !== null && isWithin(box, place, 1e-9);

/** The readings, each under the name of the element that shows it. */
function describe(sigma, box, scene) {
  const { point } = scene;
  return {
    point: point === null ? "∞" : point.map(fourDecimals).join(", "),
    away: point === null || isInSight(box, point) ? "" : "out of sight",
    ...describeOrbit(sigma, scene.carrier),
    fixed: describeFixed(scene),
  };
}

function fourDecimals(x) {
  const text = x.toFixed(4);
  return text === "-0.0000" ? "0.0000" : text;
}

function describeOrbit(sigma, carrier) {
  if (carrier === null) return { kind: "a fixed point", equation: "" };
  const kind = kindOfCycle(sigma, carrier);
  if (kind === "empty") return { kind: "at infinity", equation: "" };
  return { kind: `on a ${kind}`, equation: equationOf(sigma, carrier) };
}

function describeFixed({ fixed, fixedLine }) {
  if (fixedLine !== null) return `the line u${NO_BREAK}=${NO_BREAK}${short(fixedLine)}`;
  if (fixed.length === 0) return "none";
  const written = (place) => (place === null ? "∞" : `(${place.map(short).join(`,${NO_BREAK}`)})`);
  return fixed.map(written).join(", ");
}

/** A cycle's equation, divided by its first coefficient. */
function equationOf(sigma, [k, l, n, m]) {
  const terms = [[k, "u²"], [-sigma * k, "v²"], [l, "u"], [n, "v"], [m, ""]];
  const [[leading, firstPower], ...rest] = terms.filter(([coefficient]) => coefficient !== 0);
  let text = termOf(1, firstPower);
  for (const [coefficient, power] of rest) {
    const ratio = coefficient / leading;
    text += ` ${ratio < 0 ? "−" : "+"}${NO_BREAK}${termOf(Math.abs(ratio), power)}`;
  }
  return `${text}${NO_BREAK}=${NO_BREAK}0`;
}

function termOf(size, power) {
  const factor = short(size);
  return factor === "1" && power !== "" ? power : factor + power;
}
