// The four settings, and how each is read from text, as the command line does.

const DEFAULTS = { subgroup: "K", view: "direct", start: [1, 1.5], t: 0 };
const FARTHEST_START = 1000;
const LONGEST_QUOTE = 60;
/** Such as "pi", "-2π" or "3*pi". */
const MULTIPLE_OF_PI = /^(?<sign>[-+]?)\s*(?:(?<factor>[\d.]+)\s*\*?\s*)?(?:pi|π)$/i;

/** A subgroup is set as "A", "N" or "K", or as the entries [a, b, c, d] of its generator. */
const isNamed = (subgroup) => typeof subgroup === "string";

/** The p, q and r of a subgroup's generator [[p, q], [r, -p]]. */
function generatorOf(subgroup) {
  return isNamed(subgroup) ? FORMULAS.generators[subgroup] : subgroup.slice(0, 3);
}

const isAllowedStart = (start) => start.every((x) => Math.abs(x) <= FARTHEST_START);

function expect(condition, what) {
  if (!condition) throw new RangeError(what);
}

/** A number or a multiple of π; NaN for anything else. */
function readNumber(text) {
  const trimmed = text.trim();
  if (trimmed === "") return NaN; // `Number` would give 0
  const multiple = trimmed.match(MULTIPLE_OF_PI);
  if (!multiple) return Number(trimmed);
  const { sign, factor = "1" } = multiple.groups;
  return Number(sign + factor) * Math.PI;
}

function readFraction(text) {
  const parts = text.split("/").map(readNumber);
  if (parts.length > 2) return NaN;
  const [top, bottom = 1] = parts;
  return top / bottom;
}

/** As many finite numbers as a pattern such as "u,v" has names. */
function readNumbers(text, pattern) {
  const count = pattern.split(",").length;
  const cleaned = text.replace(/[−–]/g, "-").replace(/[()[\]]/g, " ").trim();
  const spacesSeparate = count > 1 && !/[,;]/.test(cleaned);
  const numbers = cleaned.split(spacesSeparate ? /\s+/ : /[,;]/).map(readFraction);
  const wanted = count > 1 ? `${pattern} as numbers or fractions` : "a number, such as 0.5 or pi/4";
  expect(numbers.length === count && numbers.every(Number.isFinite), wanted);
  return numbers;
}

/** Each takes text and the other settings, and returns a value or throws what it expected. */
const READERS = {
  subgroup(text) {
    const name = text.trim().toUpperCase();
    if (Object.hasOwn(FORMULAS.generators, name)) return name;
    expect(/\d/.test(text), "A, N, K or a generator a,b,c,d");
    const [a, b, c, d] = readNumbers(text, "a,b,c,d");
    const largest = Math.max(Math.abs(a), Math.abs(b), Math.abs(c));
    expect(Math.abs(a + d) <= 1e-12 * Math.abs(a), "a generator of trace 0, so that d = −a");
    expect(largest > 1e-50, "a generator that is not zero");
    expect(largest < 1e50, "entries below 1e50");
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
    expect(isAllowedStart(start), `u and v within ±${FARTHEST_START}`);
    return start;
  },
  t(text, { subgroup }) {
    const [t] = readNumbers(text, "t");
    const { limit } = subgroupOf(generatorOf(subgroup));
    expect(Math.abs(t) <= limit, `a time within ±${short(limit)}`);
    return t;
  },
};

/** Change one of the settings to what a text says. Return what is wrong with it, or "". */
function readInto(settings, key, text) {
  if (!Object.hasOwn(READERS, key)) {
    return `Ignored ${quoted(key)}: expected one of ${Object.keys(READERS).join(", ")}.`;
  }
  try {
    settings[key] = READERS[key](text, settings);
    return "";
  } catch (error) {
    return `Ignored a bad ${key}: expected ${error.message}, got ${quoted(text)}.`;
  }
}

function quoted(text) {
  return text.length > LONGEST_QUOTE ? `“${text.slice(0, LONGEST_QUOTE)}…”` : `“${text}”`;
}

/** The settings in the part of a link from its "#" on, and a message about what was ignored. */
function readLink(hash) {
  const query = hash.slice(1).replaceAll("+", "%2B"); // a plus in a number is no space
  const pairs = [...new URLSearchParams(query)];
  // The time comes last, since its limit depends on the subgroup.
  const times = pairs.filter(([key]) => key === "t");
  const others = pairs.filter(([key]) => key !== "t");
  const settings = { ...DEFAULTS };
  const problems = [...others, ...times].map(([key, text]) => readInto(settings, key, text));
  return { settings, message: problems.join(" ").trim() };
}

/** The part of a link that holds these settings. */
function linkTo(settings) {
  const pairs = Object.entries(settings).map(([key, value]) => `${key}=${value}`);
  return `#${pairs.join("&")}`;
}
