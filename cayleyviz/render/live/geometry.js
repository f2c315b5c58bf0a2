// Points, cycles and subgroups, as numbers. The maps themselves are in FORMULAS.
// A point is [u² - σv², u, v, 1] up to a factor, a map is a 4×4 matrix, and a cycle is the row
// whose product with each of its points is zero. A place is a plain [u, v].

const NOISE = 1e-14;

/** A sum of products, which is exactly zero if its terms cancel to rounding. */
function dot(xs, ys) {
  let sum = 0;
  let size = 0;
  xs.forEach((x, k) => {
    sum += x * ys[k];
    size += Math.abs(x * ys[k]);
  });
  return Math.abs(sum) <= NOISE * size ? 0 : sum;
}

const apply = (matrix, point) => matrix.map((row) => dot(row, point));
const transpose = (matrix) => matrix[0].map((_, k) => matrix.map((row) => row[k]));
const clamp = (x, low, high) => Math.max(low, Math.min(high, x));
const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** The point at a place. */
const lift = (sigma, [u, v]) => [dot([u, -sigma * v], [u, v]), u, v, 1];

/** The place of a point, or null at infinity. */
const placeOf = ([, u, v, w]) => (w ? [u / w, v / w] : null);

function isWithin([umin, umax, vmin, vmax], [u, v], slack) {
  return u >= umin - slack && u <= umax + slack && v >= vmin - slack && v <= vmax + slack;
}

/** The kind of a cycle, in the words of Python's `Cycle.kind`. */
function kindOfCycle(sigma, [k, l, n, m]) {
  if (k === 0) return l === 0 && n === 0 ? "empty" : "line";
  if (sigma === -1) return "circle";
  if (sigma === 0 && n !== 0) return "parabola";
  const discriminant = dot([l, -sigma * n, -4 * k], [l, n, m]);
  if (sigma === 1) return discriminant === 0 ? "pair of lines" : "hyperbola";
  return discriminant === 0 ? "line" : "pair of lines";
}

/** The kind of a generator whose square is this number. */
function kindOfGenerator(square) {
  if (square < 0) return "elliptic";
  return square > 0 ? "hyperbolic" : "parabolic";
}

/** The one-parameter subgroup of the generator [[p, q], [r, -p]]. A matrix is [a, b, c, d]. */
function subgroupOf(generator) {
  // X is the generator, scaled so that its largest entry is ±1.
  const norm = Math.max(...generator.map(Math.abs));
  const [p, q, r] = generator.map((x) => x / norm);
  const square = dot([p, q], [p, r]);
  const rate = Math.sqrt(Math.abs(square));
  const kind = kindOfGenerator(square);

  /** The matrix x I + y X. */
  const pencil = (x, y) => [dot([x, y], [1, p]), y * q, y * r, dot([x, y], [1, -p])];

  /** The matrix at time t. */
  function at(t) {
    const [x, y] = FORMULAS.exponential[kind](rate, t * norm);
    // cos(π/2) must be 0, or a pole would read as 1e16.
    const [a, b, c, d] = pencil(Math.abs(x) < NOISE ? 0 : x, y);
    if (kind !== "hyperbolic") return [a, b, c, d];
    // cosh - sinh cancels, so take the smaller diagonal entry from the determinant.
    return a > d ? [a, b, c, (1 + b * c) / a] : [(1 + b * c) / d, b, c, d];
  }

  // The times that are worth a slider, and the times that floats can follow.
  const reach = kind === "elliptic" ? Math.PI / 2 / rate : Math.min(1.5 / rate, 4);
  const limit = kind === "hyperbolic" ? Math.min(100 / rate, 1e6) : 1e6;
  return { kind, rate, pencil, at, entries: [p, q, r], reach: reach / norm, limit: limit / norm };
}
