// A scene as SVG and as words. Styles are attributes, so that a saved picture stands alone.

const SIDE = 400, MARGIN = 26, FULL = SIDE + MARGIN + 4;
const { ink: INK, faint: FAINT, tint: TINT } = ATLAS.inks;

function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

/** Draw a scene in the square from (0, 0) to (SIDE, SIDE), with its ticks outside. */
function draw(picture, backdrop, scene, { hue, contrast }) {
  const [umin, umax, vmin, vmax] = backdrop.window, scale = SIDE / (umax - umin);
  const pixel = ([u, v]) => [(u - umin) * scale, (vmax - v) * scale];
  const isSeen = (point) => point && isWithin(backdrop.window, point, 1e-9);
  const outline = (points) => `M${points.map((p) => pixel(p).map((x) => x.toFixed(2))).join(" ")}`;
  const path = (name, pieces, stroke, width, more) => {
    const d = pieces.map(outline).join("");
    return svg("path", { class: name, d, stroke, "stroke-width": width, ...more });
  };
  const mark = (name, point, r, fill, stroke) => {
    if (!isSeen(point)) return [];
    const [cx, cy] = pixel(point);
    return svg("circle", { class: name, cx, cy, r, fill, stroke, "stroke-width": 2 });
  };
  const label = (value, [x, y], anchor, more) =>
    svg("text", { x, y, fill: INK, "text-anchor": anchor, ...more }, withMinus(String(value)));
  const ticks = (low, high) => [-3, -2, -1, 0, 1, 2, 3, 4].filter((x) => low < x && x < high);
  const fixedLine = scene.fixedLine !== null && isSeen([scene.fixedLine, vmin]);
  const heads = scene.orbit.flatMap((piece) => arrowheads(piece, 13 / scale));
  const layers = [
    svg("rect", { width: SIDE, height: SIDE, fill: "#fff" }),
    path("region", [backdrop.region], "none", 0, { fill: TINT }),
    path("grid", scene.grid, FAINT, 0.7),
    path("cone", backdrop.cone, INK, 0.9, { "stroke-dasharray": "6 5" }),
    path("boundary", backdrop.boundary, INK, 1.8),
    path("fixed-line", fixedLine ? [[vmin, vmax].map((v) => [scene.fixedLine, v])] : [], INK, 4),
    path("cycle", scene.cycle, contrast, 2),
    path("orbit", scene.orbit, hue, 2.8),
    path("heads", heads, "none", 0, { fill: hue }),
    svg("rect", { width: SIDE, height: SIDE, stroke: INK, "stroke-width": 0.8 }),
    ticks(umin, umax).map((u) => label(u, [pixel([u, 0])[0], SIDE + 19], "middle")),
    ticks(vmin, vmax).map((v) => label(v, [-4, pixel([0, v])[1] + 5], "end")),
    label("u", [SIDE, SIDE + 19], "end", { "font-style": "italic" }),
    label("v", [-4, 12], "end", { "font-style": "italic" }),
    scene.fixed.map((point) => mark("fixed", point, 5, INK, "#fff")),
    mark("start", scene.start, 10, "#ffffffb0", hue),
    mark("point", scene.point, 7, hue, "#fff"),
  ];
  const shared = { fill: "none", "stroke-linejoin": "round", "font-size": 13 };
  picture.replaceChildren(svg("g", shared, ...layers.flat(2)));
}

/** Outline arrowheads of some length along a piece: none on a short one, two on a long one. */
function arrowheads(piece, length) {
  const marks = [0];
  piece.slice(1).forEach((point, k) => marks.push(marks[k] + distance(piece[k], point)));
  function at(mark) {
    const k = marks.findIndex((x) => x > mark);
    const f = (mark - marks[k - 1]) / (marks[k] - marks[k - 1]);
    return piece[k].map((x, i) => f * x + (1 - f) * piece[k - 1][i]);
  }
  const total = marks.at(-1);
  const places = total > 12 * length ? [0.3, 0.7] : total > 4 * length ? [0.7] : [];
  return places.map((fraction) => {
    const [u, v] = at(fraction * total - length / 2), tip = at(fraction * total + length / 2);
    const du = 0.42 * (tip[0] - u), dv = 0.42 * (tip[1] - v);
    return [tip, [u - dv, v + du], [u + du / 2, v + dv / 2], [u + dv, v - du]];
  });
}

const withMinus = (text) => text.replaceAll("-", "−");
const short = (x) => withMinus(String(Number(x.toPrecision(5))));

/** The readings under a picture. */
function describe(sigma, backdrop, scene) {
  const decimals = (x) => x.toFixed(4).replace(/^-(?=0\.0+$)/, "");
  const kind = scene.carrier && kindOf(sigma, scene.carrier);
  const fixed = scene.fixed.map((point) => (point ? `(${point.map(short).join(",\u00a0")})` : "∞"));
  if (scene.fixedLine !== null) fixed.push(`the line u\u00a0=\u00a0${short(scene.fixedLine)}`);
  return {
    point: scene.point ? scene.point.map(decimals).join(", ") : "∞",
    away: scene.point && !isWithin(backdrop.window, scene.point, 1e-9) ? "out of sight" : "",
    kind: !kind ? "a fixed point" : kind === "empty" ? "at infinity" : `on a ${kind}`,
    equation: kind && kind !== "empty" ? equationOf(sigma, scene.carrier) : "",
    fixed: fixed.join(", ") || "none",
  };
}

function equationOf(sigma, [k, l, n, m]) {
  const terms = [[k, "u²"], [-sigma * k, "v²"], [l, "u"], [n, "v"], [m, ""]].filter(([x]) => x);
  const written = terms.map(([x, power], index) => {
    const ratio = x / terms[0][0], size = short(Math.abs(ratio));
    const sign = index === 0 ? "" : ratio < 0 ? " −\u00a0" : " +\u00a0";
    return sign + (size === "1" && power ? "" : size) + power;
  });
  return `${written.join("")}\u00a0=\u00a00`;
}

/** Put pictures side by side in one SVG file. Each has a `picture`, a `heading` and `lines`. */
function sheetOf(title, panels) {
  const step = FULL + 14, width = step * panels.length + 14, height = FULL + 160;
  const text = (x, y, size, words) => svg("text", { x, y, "font-size": size, fill: INK }, words);
  const columns = panels.map(({ picture, heading, lines }, k) =>
    svg("g", { transform: `translate(${14 + MARGIN + k * step} 66)` },
      picture.firstChild.cloneNode(true),
      text(0, -10, 16, heading),
      ...lines.map((line, row) => text(0, FULL + 14 + 20 * row, 13, line))));
  const viewBox = `0 0 ${width} ${height}`;
  const sheet = svg("svg", { width, height, viewBox, "font-family": "sans-serif" },
    svg("rect", { width, height, fill: "#fff" }), text(14 + MARGIN, 28, 18, title), ...columns);
  return new XMLSerializer().serializeToString(sheet);
}
