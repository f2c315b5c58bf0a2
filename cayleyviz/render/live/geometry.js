// What each plane shows, as numbers. The maps themselves are in FORMULAS.
// A point is [u² - σv², u, v, 1] up to a factor, a map is a 4×4 matrix, and a cycle is the row
// whose product with each of its points is zero.

const NOISE = 1e-14;
const GRID = Array.from({ length: 8 }, (_, k) => (k + 1) / 2);
const CYCLE_SIZE = 0.5;

/** A sum of products, which is exactly zero if its terms cancel to rounding. */
function dot(xs, ys) {
  let sum = 0, size = 0;
  xs.forEach((x, k) => {
    sum += x * ys[k];
    size += Math.abs(x * ys[k]);
  });
  return Math.abs(sum) <= NOISE * size ? 0 : sum;
}

const apply = (matrix, point) => matrix.map((row) => dot(row, point));
const lift = (sigma, [u, v]) => [dot([u, -sigma * v], [u, v]), u, v, 1];
/** The [u, v] of a point, or null at infinity. */
const place = ([, u, v, w]) => (w ? [u / w, v / w] : null);
const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
const isWithin = ([umin, umax, vmin, vmax], [u, v], slack) =>
  u >= umin - slack && u <= umax + slack && v >= vmin - slack && v <= vmax + slack;

/** The one-parameter subgroup of the generator [[p, q], [r, -p]]. */
function subgroupOf(generator) {
  const norm = Math.max(...generator.map(Math.abs));
  const [p, q, r] = generator.map((x) => x / norm);
  const square = dot([p, q], [p, r]), rate = Math.sqrt(Math.abs(square));
  const kind = square < 0 ? "elliptic" : square > 0 ? "hyperbolic" : "parabolic";
  const pencil = (x, y) => [dot([x, y], [1, p]), y * q, y * r, dot([x, y], [1, -p])];
  function at(t) {
    const [x, y] = FORMULAS.exponential[kind](rate, t * norm);
    // cos(π/2) must be 0, or a pole would read as 1e16.
    const [a, b, c, d] = pencil(Math.abs(x) < NOISE ? 0 : x, y);
    if (kind !== "hyperbolic") return [a, b, c, d];
    // cosh - sinh cancels, so take the smaller diagonal entry from the determinant.
    return a > d ? [a, b, c, (1 + b * c) / a] : [(1 + b * c) / d, b, c, d];
  }
  return {
    kind, rate, pencil, at,
    entries: [p, q, r],
    // Times that are worth a slider, and times that floats can follow.
    reach: (kind === "elliptic" ? Math.PI / 2 / rate : Math.min(1.5 / rate, 4)) / norm,
    limit: (kind === "hyperbolic" ? Math.min(100 / rate, 1e6) : 1e6) / norm,
  };
}

/** Everything that one plane shows. Its curves are lists of pieces, as from `trace`. */
function sceneOf(plane, group, { view, start, t }) {
  const { sigma } = plane, { to, from } = FORMULAS.views[plane.name][view];
  const { window: box } = plane.views[view];
  /** A real matrix and then the view, for points whose u is counted from `origin`. */
  function seen([a, b, c, d], origin = 0) {
    const map = FORMULAS.map(sigma, a, dot([a, b], [origin, 1]), c, dot([c, d], [origin, 1]));
    return (point) => apply(to, apply(map, point));
  }
  const [u0, v0] = start, now = group.at(t), onAxis = lift(sigma, [0, v0]);
  const moved = (origin, curve, first, last) => {
    const map = seen(now, origin);
    return trace((x, y) => map(curve(x, y)), box, first, last);
  };
  const vertical = (x, y) => [-sigma * y * y, 0, x * y, x * x];
  const horizontal = (v) => (x, y) => [y * y - sigma * v * v * x * x, x * y, v * x * x, x * x];
  // The cycle that stands on the start: each line through the start meets it once more.
  function cycle(x, y) {
    const w = x * x - sigma * y * y, [du, dv] = [x, y].map((z) => 2 * CYCLE_SIZE * y * z);
    return [2 * (CYCLE_SIZE - sigma * v0) * dv + onAxis[0] * w, du, v0 * w + dv, w];
  }

  const speed = Math.hypot(...FORMULAS.velocity(sigma, ...group.entries, u0, v0));
  const isFixed = speed <= NOISE * Math.hypot(u0, v0, group.entries[1]);
  // Up to a factor, exp(t X) is x I + y X, and y / x stays within 1 / rate if X is hyperbolic.
  const end = group.kind === "hyperbolic" ? Math.atan2(1, group.rate) : Math.PI / 2;
  const orbit = (x, y) => seen(group.pencil(x, y), u0)(onAxis);
  const row = apply(FORMULAS.orbitCycle(sigma, ...group.entries), lift(sigma, start));
  return {
    start: place(apply(to, lift(sigma, start))),
    point: place(seen(isFixed ? group.at(0) : now, u0)(onAxis)),
    orbit: isFixed ? [] : trace(orbit, box, -end, end),
    carrier: isFixed ? null : row.map((_, k) => dot(row, from.map((line) => line[k]))),
    cycle: moved(u0, cycle),
    grid: [
      ...[0, ...GRID, ...GRID.map((u) => -u)].flatMap((u) => moved(u, vertical, 0)),
      ...GRID.flatMap((v) => moved(0, horizontal(v))),
    ],
    ...fixedPoints(sigma, group, seen),
  };
}

/** The isolated fixed points, with null for infinity, and the u of a vertical line of them. */
function fixedPoints(sigma, { kind, rate, entries, pencil }, seen) {
  // At the end of time, x I + y X is singular and sends everything to one point of the real axis.
  const ends = { elliptic: [], parabolic: [0], hyperbolic: [-rate, rate] }[kind];
  const onAxis = ends.map((x) => seen(pencil(x, 1))([1, 0, 0, 1]));
  const offAxis = kind === "parabolic" ? [] : FORMULAS.fixedOffAxis(sigma, ...entries);
  const real = offAxis.filter((point) => point.every(Number.isFinite)).map(seen([1, 0, 0, 1]));
  const places = [...onAxis, ...real].map(place);
  const finite = places.filter(Boolean).sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  if (sigma === 0 && kind === "parabolic" && finite.length) {
    return { fixed: [], fixedLine: finite[0][0] };
  }
  return { fixed: finite.length < places.length ? [...finite, null] : finite, fixedLine: null };
}

/** The kind of a cycle, in the words of Python's `Cycle.kind`. */
function kindOf(sigma, [k, l, n, m]) {
  if (!k) return l || n ? "line" : "empty";
  if (sigma === 0 && n) return "parabola";
  const size = dot([l, -sigma * n, -4 * k], [l, n, m]);
  if (sigma === 1) return size ? "hyperbola" : "pair of lines";
  return sigma === -1 ? "circle" : size ? "pair of lines" : "line";
}

/**
 * Trace `curve(cos θ, sin θ)`, a point whose four numbers are quadratic forms, inside a window.
 * The curve enters, leaves and passes through infinity only at roots of quadratics. So cut it
 * there, and no line can cross a pole.
 */
function trace(curve, box, first = -Math.PI / 2, last = Math.PI / 2) {
  const [umin, umax, vmin, vmax] = box, tolerance = (umax - umin) / 4800;
  const [xx, yy, plus, minus] = [curve(1, 0), curve(0, 1), curve(1, 1), curve(1, -1)];
  const [, U, V, W] = xx.map((_, k) => [xx[k], dot([plus[k], minus[k]], [0.5, -0.5]), yy[k]]);
  function sample(angle) {
    const x = Math.cos(angle), y = Math.sin(angle), powers = [x * x, x * y, y * y];
    const [u, v, w] = [U, V, W].map((form) => dot(form, powers));
    // Where all three vanish together, the quotients would be noise.
    const isClear = Math.abs(w) > 1e-11 * dot(W.map(Math.abs), [x * x, Math.abs(x * y), y * y]);
    const unit = Math.sqrt(Math.abs(w));
    return isClear ? { at: [u / w, v / w], x: x / unit, y: y / unit } : null;
  }
  function sampleNear(angle, towards) {
    const nudged = [0, 1e-9, 1e-7, 1e-5, 1e-3, 1].map((f) => sample(angle + f * (towards - angle)));
    return nudged.find((found) => found && isWithin(box, found.at, tolerance)) ?? sample(towards);
  }
  function refine(a, b, points, depth) {
    // With the denominator scaled to 1 at both ends, the sum is where the arc is farthest out.
    const middle = sample(Math.atan2(a.y + b.y, a.x + b.x));
    if (middle && depth < 12 && distanceToChord(middle.at, a.at, b.at) > tolerance) {
      refine(a, middle, points, depth + 1);
      refine(middle, b, points, depth + 1);
    } else points.push(b.at);
  }

  const edges = [[U, umin], [U, umax], [V, vmin], [V, vmax]];
  const forms = [W, ...edges.map(([form, edge]) => form.map((x, k) => x - edge * W[k]))];
  const roots = [0, ...forms.flatMap(rootAngles)].filter((angle) => first < angle && angle < last);
  const cuts = [first, ...roots.sort((a, b) => a - b), last], pieces = [];
  for (let k = 1; k < cuts.length; k++) {
    const middle = (cuts[k - 1] + cuts[k]) / 2, probe = sample(middle);
    if (cuts[k] - cuts[k - 1] < 1e-12) continue;
    if (!probe || !isWithin(box, probe.at, tolerance / 100)) continue;
    const a = sampleNear(cuts[k - 1], middle), b = sampleNear(cuts[k], middle);
    if (!pieces.length || distance(pieces.at(-1).at(-1), a.at) > tolerance) pieces.push([a.at]);
    refine(a, b, pieces.at(-1), 0);
  }
  // A closed curve ends where it began.
  if (pieces.length > 1 && distance(pieces.at(-1).at(-1), pieces[0][0]) <= tolerance) {
    pieces[0].unshift(...pieces.pop());
  }
  return pieces;
}

/** The angles θ in [-π/2, π/2] where a cos² θ + b cos θ sin θ + c sin² θ is zero. */
function rootAngles([a, b, c]) {
  const half = -(b + (b < 0 ? -1 : 1) * Math.sqrt(dot([b, -4 * a], [b, c]))) / 2;
  return [half / c, a / half].map(Math.atan);
}

function distanceToChord(point, a, b) {
  const du = b[0] - a[0], dv = b[1] - a[1];
  const along = ((point[0] - a[0]) * du + (point[1] - a[1]) * dv) / (du * du + dv * dv) || 0;
  const fraction = Math.max(0, Math.min(1, along));
  return distance(point, [a[0] + fraction * du, a[1] + fraction * dv]);
}
