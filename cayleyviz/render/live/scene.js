// What one plane shows, as numbers.

/** The grid's lines stand at these u, their negatives and 0, and at these v. */
const GRID = [0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4];
const CYCLE_SIZE = 0.5;
const IDENTITY = [1, 0, 0, 1];

/** Everything that one plane shows. Its curves are lists of pieces, as from `trace`. */
function sceneOf(plane, subgroup, { view, start, t }) {
  const { sigma } = plane;
  const { to: toView, from: fromView } = FORMULAS.views[plane.name][view];
  const box = plane.views[view].window;
  const now = subgroup.at(t);

  /**
   * The map of a real matrix and then the view, for points whose u is counted from `origin`.
   * A point that lies far out keeps its digits that way.
   */
  function seen([a, b, c, d], origin = 0) {
    const map = FORMULAS.map(sigma, a, dot([a, b], [origin, 1]), c, dot([c, d], [origin, 1]));
    return (point) => apply(toView, apply(map, point));
  }

  /** Trace a curve as it is at time t, from the angle `first` or else whole. */
  function moved(curve, origin, first) {
    const map = seen(now, origin);
    return trace((x, y) => map(curve(x, y)), box, first);
  }

  const [u0, v0] = start;
  const startPoint = lift(sigma, start);
  const startFromU0 = lift(sigma, [0, v0]);
  const verticals = [0, ...GRID, ...GRID.map((u) => -u)];
  const scene = {
    start: placeOf(apply(toView, startPoint)),
    cycle: moved(cycleOn(sigma, v0), u0),
    grid: [
      ...verticals.flatMap((u) => moved(verticalLine(sigma), u, 0)),
      ...GRID.flatMap((v) => moved(horizontalLine(sigma, v), 0)),
    ],
    ...fixedPoints(sigma, subgroup, seen),
  };
  if (isFixed(sigma, subgroup, start)) {
    const point = placeOf(seen(subgroup.at(0), u0)(startFromU0));
    return { ...scene, point, orbit: [], carrier: null };
  }

  // Up to a factor, exp(t X) is x I + y X, and y / x stays within 1 / rate if X is hyperbolic.
  const orbit = (x, y) => seen(subgroup.pencil(x, y), u0)(startFromU0);
  const end = subgroup.kind === "hyperbolic" ? Math.atan2(1, subgroup.rate) : Math.PI / 2;
  const directCarrier = apply(FORMULAS.orbitCycle(sigma, ...subgroup.entries), startPoint);
  return {
    ...scene,
    point: placeOf(seen(now, u0)(startFromU0)),
    orbit: trace(orbit, box, -end, end),
    carrier: apply(transpose(fromView), directCarrier), // the cycle that the orbit lies on
  };
}

/** The line u = 0, with v = y / x. */
const verticalLine = (sigma) => (x, y) => [-sigma * y * y, 0, x * y, x * x];

/** The line at the height v, with u = y / x. */
const horizontalLine = (sigma, v) => (x, y) => [
  y * y - sigma * v * v * x * x,
  x * y,
  v * x * x,
  x * x,
];

/** The small cycle that stands on (0, v). The line from there along (x, y) meets it once more. */
function cycleOn(sigma, v) {
  const [square] = lift(sigma, [0, v]);
  return (x, y) => {
    const w = x * x - sigma * y * y;
    const du = 2 * CYCLE_SIZE * y * x;
    const dv = 2 * CYCLE_SIZE * y * y;
    return [2 * (CYCLE_SIZE - sigma * v) * dv + square * w, du, v * w + dv, w];
  };
}

/** Whether the speed at a place is zero, but for rounding. */
function isFixed(sigma, { entries: [p, q, r] }, [u, v]) {
  const speed = Math.hypot(...FORMULAS.velocity(sigma, p, q, r, u, v));
  return speed <= NOISE * Math.hypot(u, v, q);
}

/** The isolated fixed points, with null for infinity, and the u of a vertical line of them. */
function fixedPoints(sigma, { kind, rate, entries, pencil }, seen) {
  // At the end of time, x I + X is singular and sends everything to one point of the real axis.
  const singular = { elliptic: [], parabolic: [0], hyperbolic: [-rate, rate] }[kind];
  const anyPoint = [1, 0, 0, 1]; // that lies on no pole
  const onAxis = singular.map((x) => seen(pencil(x, 1))(anyPoint));
  const solutions = kind === "parabolic" ? [] : FORMULAS.fixedOffAxis(sigma, ...entries);
  const offAxis = solutions.filter((point) => point.every(Number.isFinite)).map(seen(IDENTITY));

  const places = [...onAxis, ...offAxis].map(placeOf);
  const finite = places.filter((place) => place !== null).sort(byUThenV);
  if (sigma === 0 && kind === "parabolic" && finite.length > 0) {
    const [u] = finite[0];
    return { fixed: [], fixedLine: u };
  }
  return { fixed: places.includes(null) ? [...finite, null] : finite, fixedLine: null };
}

function byUThenV([u1, v1], [u2, v2]) {
  return u1 === u2 ? v1 - v2 : u1 - u2;
}
