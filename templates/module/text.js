// What people type, and what they are told of it. Each file here follows the Python of the same job.

/** Bad input. `code` is stable, `input` names it, and `errors` lists every fault of the same call. */
class InputError extends Error {
  constructor(code, [en, ja], input = null) {
    super(input ? `${input}: ${en}` : en);
    this.name = "InputError";
    this.code = code;
    this.input = input;
    this.text = { en, ja };
    Object.defineProperty(this, "errors", { value: [this], writable: true });
  }

  at(input) {
    return new InputError(this.code, [this.text.en, this.text.ja], input);
  }
}

const LOOKALIKES = new Map(READING.lookalikes);
const RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";

/** Full-width and look-alike characters as their ordinary forms, without outer blanks. */
function plain(typed) {
  if (/^[ -~]*$/.test(typed)) return typed.trim();
  const alike = (text) => [...text].map((char) => LOOKALIKES.get(char) ?? char);
  const lowered = (run) => "^" + [...run].map((char) => "0123456789-"[RAISED.indexOf(char)]).join("");
  const chars = alike(typed.replace(/[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+/g, lowered));
  const folded = chars.map((char) => (/\p{No}/u.test(char) ? char : char.normalize("NFKC")));
  return alike(folded.join("").normalize("NFC")).join("").trim();
}

function isBlank(typed) {
  return typed === undefined || typed === null || (typeof typed === "string" && !plain(typed));
}

function isRecord(typed) {
  return typeof typed === "object" && typed !== null && !Array.isArray(typed);
}

function asText(typed) {
  return typeof typed === "object" ? Object.prototype.toString.call(typed) : String(typed);
}

function quoted(typed) {
  const text = asText(typed).replace(/\p{C}/gu, " ");
  return `'${text.length <= 60 ? text : `${text.slice(0, 59)}…`}'`;
}
