// Reading what is not a number: yes and no, an option, a group, or a person's confirmation.

const TRUTHS = new Map(READING.truths);
const CONFIRMATION_KEYS = new Map(READING.confirmationKeys);
const CONFIRMATION_PART = new RegExp(`[;；]\\s*(${[...CONFIRMATION_KEYS.keys()].join("|")})\\s*[=＝]`);
const ERAS = new Map(READING.eras);
const { base: GROUP_BASE, layers: GROUP_LAYERS, size: GROUP_SIZE } = READING.group;

function readTruth(text) {
  const truth = TRUTHS.get(plain(text).toLowerCase());
  if (truth !== undefined) return truth;
  const why = [`${quoted(text)} is neither yes nor no.`, `${quoted(text)} ではなく、はい か いいえ で答えてください。`];
  throw new InputError("unknown_option", why);
}

/** H-400×200, H400x200 and h - 400 * 200 are one section. */
function asCatalogued(name) {
  const unspaced = name.toLowerCase().replace(/\s+/g, "");
  return unspaced.replace(/^([\p{L}_]+)-(?=\d)/u, "$1").replace(/(?<=\d)[x*](?=\d)/g, "×");
}

function readOption(choice, text) {
  const spelled = (choice.codes ??= new Map(choice.spellings));
  const exact = spelled.get(text) ?? spelled.get(plain(text));
  if (exact !== undefined) return exact;
  for (const fold of [(word) => word.toLowerCase(), asCatalogued]) {
    const alike = new Set([...spelled].filter(([word]) => fold(word) === fold(plain(text))).map(([, code]) => code));
    if (alike.size === 1) return [...alike][0];
    if (alike.size) break;
  }
  const listed = choice.names.slice(0, 80).join(", ");
  throw new InputError("unknown_option", [`${quoted(text)} is not one of ${listed}.`, `${quoted(text)} は選択肢（${listed}）にありません。`]);
}

/** `4-X`, or layers as `4+2-X`, `4/2-X` or `4-X+2-X`. */
function readGroup(choice, text) {
  const parts = plain(text.slice(0, 100)).replace(/\s*([-ー×])\s*/g, "$1").split(/[+/]/);
  const layers = parts.map((part) => /^([1-9]\d{0,2})本?(?:[-ー×]?(\D.*))?$/.exec(part.trim()));
  const count = layers.reduce((sum, layer) => sum + Number(layer?.[1]), 0);
  if (count < GROUP_BASE && layers.at(-1)[2] && text.length <= 100) {
    const named = layers.filter((layer) => layer[2]).map((layer) => layer[2].replace(/(?<=[A-Za-z]) (?=\d)/g, ""));
    const sizes = new Set(named.map((name) => readOption(choice, name)));
    if (sizes.size === 1) return count + layers.length * GROUP_LAYERS + [...sizes][0] * GROUP_SIZE;
  }
  const size = choice.names[choice.names.length >> 1];
  throw new InputError("not_a_group", [
    `${quoted(text)} is not a group of one size, such as 4-${size} or 4+2-${size}.`,
    `${quoted(text)} は読めません。4-${size} や 4+2-${size} のように、同じ呼び名で書いてください。`,
  ]);
}

function showGroup(choice, group) {
  if (!group) return "none";
  const layers = Math.floor(group / GROUP_LAYERS) % GROUP_BASE;
  const bars = `${group % GROUP_BASE}-${choice.names[Math.floor(group / GROUP_SIZE)]}`;
  return layers === 1 ? bars : `${bars} (${layers} layers)`;
}

/** The answer, if there is one. Who, when and why do not change it, but must be readable. */
function readConfirmation(typed) {
  const parts = isRecord(typed) ? typed : confirmationParts(asText(typed));
  const [answer, by, why] = [parts.answer, parts.by, parts.why].map((part) => asText(part ?? "").trim());
  const known = Object.keys(parts).every((key) => ["answer", "by", "on", "why"].includes(key));
  if (known && !plain(answer)) return undefined;
  if (!known || CONFIRMATION_PART.test(by) || Math.max(by.length, why.length) > READING.longestRemark) {
    const said = ["A confirmation has an answer, and a short by, on and why.", "確認事項に書けるのは answer と、短い by、on、why です。"];
    throw new InputError("bad_confirmation", said);
  }
  const truth = readTruth(answer.replace(/\.0$/, ""));
  if (parts.on && !isDay(parts.on)) {
    const day = quoted(parts.on);
    throw new InputError("not_a_date", [`${day} is not a date such as 2025-04-01.`, `${day} は日付として読めません。`]);
  }
  return truth;
}

function confirmationParts(text) {
  const parts = {};
  let key = "answer";
  for (let found; key !== "why" && (found = CONFIRMATION_PART.exec(text)); ) {
    parts[key] = text.slice(0, found.index).trim();
    [key, text] = [CONFIRMATION_KEYS.get(found[1]), text.slice(found.index + found[0].length)];
  }
  return { ...parts, [key]: text.trim() };
}

function isDay(typed) {
  if (typed instanceof Date) return !Number.isNaN(typed.getTime());
  const western = (whole, era, year) => (ERAS.has(era) ? ERAS.get(era) + Number(year.replace("元", "1")) : whole);
  const text = plain(asText(typed)).replace(/^(\D+?) ?([1-9]\d?|0[1-9]|元)(?!\d)/, western);
  const match = /^(\d{4}) ?[-/.年] ?(\d\d?) ?[-/.月] ?(\d\d?) ?日?(?:[ T]00:00(?::00)?)?$/.exec(text);
  return Boolean(match) && new Date(Date.UTC(match[1], match[2] - 1, match[3])).getUTCMonth() === match[2] - 1;
}
