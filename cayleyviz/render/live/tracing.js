// Curves as pieces of polyline. A curve is a function of (x, y) = (cos θ, sin θ), and gives a point
// whose four numbers are quadratic forms. The form a x² + b x y + c y² is held as [a, b, c].

const DEEPEST_HALVING = 12;
/** How far an end that cannot be used moves towards the middle of its arc, in turn. */
const NUDGES = [0, 1e-9, 1e-7, 1e-5, 1e-3, 1];

/**
 * Trace a curve inside a window, for θ from `first` to `last`.
 * It enters, leaves and passes through infinity only at roots of quadratics. So cut it there, and
 * no line can cross a pole.
 */
function trace(curve, box, first = -Math.PI / 2, last = Math.PI / 2) {
  const [umin, umax] = box;
  const tolerance = (umax - umin) / 4800; // as in the atlas
  const forms = formsOf(curve);
  const cuts = cutsOf(forms, box, first, last);
  const pieces = [];
  const isJoined = (piece, place) => distance(piece.at(-1), place) <= tolerance;

  for (let k = 1; k < cuts.length; k++) {
    const from = cuts[k - 1];
    const to = cuts[k];
    if (to - from < 1e-12) continue;
    const middle = (from + to) / 2;
    const probe = sampleAt(forms, middle);
    if (!probe || !isWithin(box, probe.place, tolerance / 100)) continue;

    const start = sampleNear(forms, from, middle, box, tolerance);
    const end = sampleNear(forms, to, middle, box, tolerance);
    if (pieces.length === 0 || !isJoined(pieces.at(-1), start.place)) pieces.push([start.place]);
    pieces.at(-1).push(...placesAfter(forms, start, end, tolerance));
  }
  // A closed curve ends where it began.
  if (pieces.length > 1 && isJoined(pieces.at(-1), pieces[0][0])) {
    pieces[0].unshift(...pieces.pop());
  }
  return pieces;
}

/** Find the forms U, V and W of a curve's places (U / W, V / W), from four of its points. */
function formsOf(curve) {
  const xx = curve(1, 0);
  const yy = curve(0, 1);
  const plus = curve(1, 1);
  const minus = curve(1, -1);
  const form = (k) => [xx[k], dot([plus[k], minus[k]], [0.5, -0.5]), yy[k]];
  return { U: form(1), V: form(2), W: form(3) };
}

/** List in order the two ends, and the angles of the poles and of the window's edges. */
function cutsOf({ U, V, W }, [umin, umax, vmin, vmax], first, last) {
  const zeroAt = (form, edge) => form.map((x, k) => x - edge * W[k]);
  const forms = [W, zeroAt(U, umin), zeroAt(U, umax), zeroAt(V, vmin), zeroAt(V, vmax)];
  const angles = [0, ...forms.flatMap(rootAngles)]; // the cut at 0 opens a closed curve
  const inside = angles.filter((angle) => first < angle && angle < last);
  return [first, ...inside.sort((a, b) => a - b), last];
}

/** The angles in [-π/2, π/2] where a form is zero; NaN if it has no real roots. */
function rootAngles([a, b, c]) {
  const root = Math.sqrt(dot([b, -4 * a], [b, c]));
  const half = -(b < 0 ? b - root : b + root) / 2; // the sign that does not cancel
  return [half / c, a / half].map(Math.atan);
}

/** The place at an angle, with its x and y scaled so that W is ±1; null if W is lost in noise. */
function sampleAt({ U, V, W }, angle) {
  const x = Math.cos(angle);
  const y = Math.sin(angle);
  const powers = [x * x, x * y, y * y];
  const w = dot(W, powers);
  const isClear = Math.abs(w) > 1e-11 * dot(W.map(Math.abs), powers.map(Math.abs));
  if (!isClear) return null;
  const unit = Math.sqrt(Math.abs(w));
  return { place: [dot(U, powers) / w, dot(V, powers) / w], x: x / unit, y: y / unit };
}

/** The sample at the end of an arc, or the nearest one that is clear and in the window. */
function sampleNear(forms, end, middle, box, tolerance) {
  for (const nudge of NUDGES) {
    const sample = sampleAt(forms, end + nudge * (middle - end));
    if (sample && isWithin(box, sample.place, tolerance)) return sample;
  }
  return sampleAt(forms, middle);
}

/** The places that follow one sample up to another, halving the arc until it is flat. */
function placesAfter(forms, start, end, tolerance, depth = 0) {
  // With the denominator scaled to 1 at both ends, the sum is where the arc is farthest out.
  const middle = sampleAt(forms, Math.atan2(start.y + end.y, start.x + end.x));
  const isBent = middle && distanceToChord(middle.place, start.place, end.place) > tolerance;
  if (!isBent || depth === DEEPEST_HALVING) return [end.place];
  return [
    ...placesAfter(forms, start, middle, tolerance, depth + 1),
    ...placesAfter(forms, middle, end, tolerance, depth + 1),
  ];
}

function distanceToChord(place, a, b) {
  const du = b[0] - a[0];
  const dv = b[1] - a[1];
  const square = du * du + dv * dv;
  if (square === 0) return distance(place, a);
  const along = clamp(((place[0] - a[0]) * du + (place[1] - a[1]) * dv) / square, 0, 1);
  return distance(place, [a[0] + along * du, a[1] + along * dv]);
}
