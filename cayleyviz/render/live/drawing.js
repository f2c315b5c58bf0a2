// A scene as SVG. Styles are attributes, so that a saved picture stands alone.

// In pixels: the window's side, the room for ticks beside it, and the whole picture's side.
const SIDE = 400;
const MARGIN = 26;
const FULL = SIDE + MARGIN + 4;
const HEAD_LENGTH = 13;
const TICKS = [-3, -2, -1, 0, 1, 2, 3, 4];
const { ink: INK, faint: FAINT, tint: TINT } = ATLAS.inks;

function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

/** Where a place is drawn. The window fills the square from (0, 0) to (SIDE, SIDE). */
function pixelOf([umin, umax, , vmax], [u, v]) {
  const scale = SIDE / (umax - umin);
  return [(u - umin) * scale, (vmax - v) * scale];
}

/** The place that a pixel shows. */
function placeAtPixel([umin, umax, , vmax], [x, y]) {
  const unit = (umax - umin) / SIDE;
  return [umin + x * unit, vmax - y * unit];
}

/** Replace what a picture shows. */
function draw(picture, backdrop, scene, { hue, contrast }) {
  const box = backdrop.window;
  const [umin, umax] = box;
  const headLength = HEAD_LENGTH / (SIDE / (umax - umin));
  const heads = scene.orbit.flatMap((piece) => arrowheads(piece, headLength));

  function path(name, pieces, stroke, width, more = {}) {
    const written = (place) => pixelOf(box, place).map((x) => x.toFixed(2)).join(",");
    const d = pieces.map((piece) => `M${piece.map(written).join(" ")}`).join("");
    return svg("path", { class: name, d, stroke, "stroke-width": width, ...more });
  }

  /** One circle, or none for a place that is out of sight. */
  function marks(name, place, r, fill, stroke) {
    if (!isInSight(box, place)) return [];
    const [cx, cy] = pixelOf(box, place);
    return [svg("circle", { class: name, cx, cy, r, fill, stroke, "stroke-width": 2 })];
  }

  const layers = [
    svg("rect", { width: SIDE, height: SIDE, fill: "#fff" }),
    path("region", [backdrop.region], "none", 0, { fill: TINT }),
    path("grid", scene.grid, FAINT, 0.7),
    path("cone", backdrop.cone, INK, 0.9, { "stroke-dasharray": "6 5" }),
    path("boundary", backdrop.boundary, INK, 1.8),
    path("fixed-line", verticalPieces(box, scene.fixedLine), INK, 4),
    path("cycle", scene.cycle, contrast, 2),
    path("orbit", scene.orbit, hue, 2.8),
    path("heads", heads, "none", 0, { fill: hue }),
    svg("rect", { width: SIDE, height: SIDE, stroke: INK, "stroke-width": 0.8 }),
    ...axisLabels(box),
    ...scene.fixed.flatMap((place) => marks("fixed", place, 5, INK, "#fff")),
    ...marks("start", scene.start, 10, "#ffffffb0", hue),
    ...marks("point", scene.point, 7, hue, "#fff"),
  ];
  const shared = { fill: "none", "stroke-linejoin": "round", "font-size": 13 };
  picture.replaceChildren(svg("g", shared, ...layers));
}

/** The vertical line at u, if there is such a line and it crosses the window. */
function verticalPieces(box, u) {
  const [, , vmin, vmax] = box;
  if (u === null || !isInSight(box, [u, vmin])) return [];
  return [[[u, vmin], [u, vmax]]];
}

/** The numbers along the lower and the left edge, and the letters u and v. */
function axisLabels(box) {
  const [umin, umax, vmin, vmax] = box;
  const below = SIDE + 19;
  const beside = -4;
  const italic = { "font-style": "italic" };
  const ticks = (low, high) => TICKS.filter((tick) => low < tick && tick < high);
  const label = (value, x, y, anchor, more = {}) =>
    svg("text", { x, y, fill: INK, "text-anchor": anchor, ...more }, withMinus(String(value)));
  return [
    ...ticks(umin, umax).map((u) => label(u, pixelOf(box, [u, 0])[0], below, "middle")),
    ...ticks(vmin, vmax).map((v) => label(v, beside, pixelOf(box, [0, v])[1] + 5, "end")),
    label("u", SIDE, below, "end", italic),
    label("v", beside, 12, "end", italic),
  ];
}

/** Outline arrowheads of some length along a piece: none on a short one, two on a long one. */
function arrowheads(piece, length) {
  const along = [0];
  for (let k = 1; k < piece.length; k++) {
    along.push(along[k - 1] + distance(piece[k - 1], piece[k]));
  }
  const total = along.at(-1);
  if (total <= 4 * length) return [];

  function placeAlong(wanted) {
    const k = along.findIndex((reached) => reached > wanted);
    const fraction = (wanted - along[k - 1]) / (along[k] - along[k - 1]);
    return piece[k].map((x, axis) => fraction * x + (1 - fraction) * piece[k - 1][axis]);
  }

  const fractions = total > 12 * length ? [0.3, 0.7] : [0.7];
  return fractions.map((fraction) => {
    const middle = fraction * total;
    return headOutline(placeAlong(middle - length / 2), placeAlong(middle + length / 2));
  });
}

/** The tip, a wing, the notch and the other wing. */
function headOutline([u, v], tip) {
  const du = 0.42 * (tip[0] - u);
  const dv = 0.42 * (tip[1] - v);
  return [tip, [u - dv, v + du], [u + du / 2, v + dv / 2], [u + dv, v - du]];
}

/** Put pictures side by side in one SVG file. Each has a `picture`, a `heading` and `lines`. */
function sheetOf(title, panels) {
  const gap = 14;
  const width = (FULL + gap) * panels.length + gap;
  const height = FULL + 160;
  const text = (x, y, size, words) => svg("text", { x, y, "font-size": size, fill: INK }, words);

  function column({ picture, heading, lines }, k) {
    const transform = `translate(${gap + MARGIN + k * (FULL + gap)} 66)`;
    const drawing = picture.firstChild.cloneNode(true);
    const caption = lines.map((line, row) => text(0, FULL + gap + 20 * row, 13, line));
    return svg("g", { transform }, drawing, text(0, -10, 16, heading), ...caption);
  }

  const sheet = svg(
    "svg",
    { width, height, viewBox: `0 0 ${width} ${height}`, "font-family": "sans-serif" },
    svg("rect", { width, height, fill: "#fff" }),
    text(gap + MARGIN, 28, 18, title),
    ...panels.map(column),
  );
  return new XMLSerializer().serializeToString(sheet);
}
