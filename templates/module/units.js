// Units as engineers spell them. A unit is a list of [symbol, power].

const SYMBOLS = new Map(READING.symbols);
const UNIT_WORDS = new Map(READING.unitWords);
const WEIGHTS = new Map(READING.weights);
const TERM = /([\p{L}\p{Nl}\p{No}]+|°C|[%‰°])\.?(?:(?:\^|\*\*)?(-?[1-9])(?!\d))?/uy;
const JOINER = /\s*[*·・⋅×.-]\s*|\s+|/y;

function unknownUnit(typed) {
  const why = [`${quoted(typed)} is not a unit that Kitei knows.`, `単位 ${quoted(typed)} は使えません。`];
  return new InputError("unknown_unit", why);
}

function parseUnit(typed) {
  const text = typed.replace(/^\[(.*)\]$|^\((.*)\)$/s, "$1$2").trim();
  if (READING.plainRatios.includes(text)) return [];
  if (!text || text.length > 40) throw unknownUnit(typed);
  const [above, ...below] = text.split("/").map((part) => part.trim());
  const terms = above === "1" ? [] : readProduct(above, typed);
  for (const part of below) {
    const divisor = readProduct(part.replace(/^\(|\)$/g, "").trim(), typed);
    if (divisor.length > 1 && !part.startsWith("(")) throw unknownUnit(typed);
    terms.push(...divisor.map(([symbol, power]) => [symbol, -power]));
  }
  if (terms.length === 1 && terms[0][1] === 1) return terms;
  return terms.map(([symbol, power]) => [symbol === "°C" ? "K" : symbol, power]);
}

function readProduct(text, typed) {
  const terms = [];
  TERM.lastIndex = 0;
  for (let match; (match = TERM.exec(text)); ) {
    const symbols = symbolsOf(match[1], typed);
    terms.push(...symbols.map((symbol, at) => [symbol, at === symbols.length - 1 ? Number(match[2] ?? 1) : 1]));
    if (TERM.lastIndex === text.length) return terms;
    JOINER.lastIndex = TERM.lastIndex;
    TERM.lastIndex += JOINER.exec(text)[0].length;
  }
  throw unknownUnit(typed);
}

function symbolsOf(word, typed) {
  if (UNIT_WORDS.has(word)) return UNIT_WORDS.get(word);
  // Case is forgiven except where it could be an SI prefix: mPa is not MPa.
  if (word.length > 1 && !/^(m[A-Z].*|M[mg]|mn.*|nm)$/.test(word)) {
    for (const [known, symbols] of UNIT_WORDS) if (known.toLowerCase() === word.toLowerCase()) return symbols;
  }
  throw unknownUnit(typed);
}

/** The size of a typed unit in newtons and millimetres. Where a force is expected, kg and t are kgf and tf. */
function factorOf(typed, step) {
  const terms = parseUnit(typed);
  for (const tried of [terms, terms.map(([symbol, power]) => [WEIGHTS.get(symbol) ?? symbol, power])]) {
    const powerOf = (base) => tried.reduce((sum, [symbol, n]) => sum + n * SYMBOLS.get(symbol).dimension[base], 0);
    if (step.dimension.every((power, base) => power === powerOf(base))) {
      return tried.reduce((factor, [symbol, power]) => factor * SYMBOLS.get(symbol).factor ** power, 1);
    }
  }
  const [en, ja] = step.measures;
  throw new InputError("wrong_dimension", [
    `Expected ${en}, which ${quoted(typed)} does not measure.`,
    `${ja}が必要です。${quoted(typed)} はその単位ではありません。`,
  ]);
}
