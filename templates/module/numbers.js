// Reading a number with its unit, and refusing one outside its domain.

const TIE = READING.tie;
const RELATIONS = {
  "≤": (a, b) => a <= b + TIE * Math.abs(b),
  "≥": (a, b) => a >= b - TIE * Math.abs(b),
  "<": (a, b) => a < b - TIE * Math.abs(b),
  ">": (a, b) => a > b + TIE * Math.abs(b),
};
const USUAL_QUANTITY = /^(-?\d{1,20}(?:\.\d{1,20})?) ?([A-Za-df-wyz%][!-~]{0,30})?$/;
const QUANTITY =
  /^([-+])?((?:[1-9]\d{0,2}([, '])\d{3}(?:\3\d{3})*(?!\d)|\d+)(?:\.\d*)?|\.\d+)(?:[eE]([-+]?\d+)|\s*[x×*]\s*10\^([-+]?\d+))?\s*(.*)$/s;
const MOST_UNITS_KEPT = 16;

function notANumber(typed) {
  return new InputError("not_a_number", [`${quoted(typed)} is not a number.`, `${quoted(typed)} は数値として読めません。`]);
}

/** The number, and the unit as it was typed. */
function readQuantity(step, typed) {
  const usual = USUAL_QUANTITY.exec(typed);
  if (usual && !/^[Ee]/.test(usual[2])) return [Number(usual[1]), usual[2]];
  const text = withoutPrefix(step, plain(typed));
  const oneIn = step.kind === "quantity" && !step.dimension.some(Boolean) && /^1 ?\/ ?([1-9]\d{0,8})$/.exec(plain(typed));
  if (oneIn) return [1 / oneIn[1], "1"];
  const match = typed.length <= READING.longest && QUANTITY.exec(text);
  if (!match || !/^($|[\p{L}%‰°[(]|1\/)/u.test(match[6])) throw notANumber(typed);
  const [, sign = "", digits, , power, ofTen, unit] = match;
  return [Number(`${sign}${digits.replace(/[, ']/g, "")}e${power ?? ofTen ?? 0}`), unit];
}

/** Drawings write a value behind its symbol, as in `L6000`. */
function withoutPrefix(step, text) {
  for (const prefix of /^\d/.test(text) ? [] : step.prefixes) {
    const head = text.slice(0, prefix.length);
    const same = prefix.length > 1 ? head.toLowerCase() === prefix.toLowerCase() : head === prefix;
    const rest = same && /^ ?=? ?(\d.*)$/.exec(text.slice(prefix.length));
    if (rest) return rest[1];
  }
  return text;
}

function factorFor(step, unit) {
  if (!unit) {
    if (step.unit === "1") return 1;
    throw new InputError("no_unit", [`The number needs a unit, such as ${step.shown}.`, `単位（${step.shown} など）が必要です。`]);
  }
  const known = (step.factors ??= new Map());
  const factor = known.get(unit) ?? factorOf(unit, step);
  if (known.size < MOST_UNITS_KEPT) known.set(unit, factor);
  return factor;
}

function readNumber(step, typed) {
  if (typeof typed !== "string" && typeof typed !== "number") throw notANumber(typed);
  const [number, unit] = typeof typed === "string" ? readQuantity(step, typed) : [typed, ""];
  const value = number * factorFor(step, unit) + 0;
  if (Number.isNaN(value)) throw notANumber(typed);
  if (Math.abs(value) > READING.largest) {
    throw new InputError("out_of_domain", [`${quoted(typed)} is too large.`, `${quoted(typed)} は大きすぎます。`]);
  }
  if (step.kind === "count" && (value % 1 || value < 0)) {
    throw new InputError("not_a_count", [`${quoted(typed)} is not a count.`, `${quoted(typed)} は個数ではありません。`]);
  }
  for (const { relation, end, text } of step.bounds) {
    if (RELATIONS[relation](value, end)) continue;
    const why = [`${quoted(typed)} is not possible: it needs ${text}.`, `${quoted(typed)} は ${text} を満たしません。`];
    throw new InputError("out_of_domain", why);
  }
  return value;
}
