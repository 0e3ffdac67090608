// From a provision's description and its compiled form to a result that is shaped as the record is.

const { verdicts: VERDICTS, statuses: STATUSES } = READING;

/** Twelve digits, as in the record. Scaling is much quicker than `toPrecision`. */
function magnitude(number) {
  if (!number || !Number.isFinite(number)) return number + 0;
  const decimals = 11 - Math.floor(Math.log10(Math.abs(number)));
  if (decimals < 0 || decimals >= POWERS_OF_TEN.length) return Number(number.toPrecision(12));
  return Math.round(number * POWERS_OF_TEN[decimals]) / POWERS_OF_TEN[decimals];
}
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

function shown(step, value) {
  if (step.dimension) return magnitude(value / step.factor);
  if (step.kind === "truth") return Boolean(value);
  return step.kind === "choice" ? step.choice.names[Number(value)] : showGroup(step.choice, value);
}

function put(record, name, value) {
  if (name !== "__proto__") record[name] = value;
  else Object.defineProperty(record, name, { value, enumerable: true });
}

class Checker {
  constructor(description, form) {
    this.description = description;
    this.form = form;
    const { inputs, values, choices } = description;
    for (const step of [...inputs, ...values]) step.choice = choices[step.choice];
    const byName = (within) => new Map(inputs.filter((step) => step.within === within).map((step) => [step.key, step]));
    this.inputs = byName("");
    for (const step of inputs) if (step.role === "list") step.fields = byName(step.name);
  }

  read(typed) {
    return new Member(this.inputs, this.description.inputs.length, typed);
  }

  check(member) {
    const found = this.form(member.held, OPERATIONS);
    const verdict = VERDICTS[found.verdict[0]];
    if (verdict === "invalid") throw this.#contradiction(member, found);
    const checks = {};
    const governing = this.#judge(member, found, verdict, checks);
    const warnings = named(member, this.description.warnings, found.warnings);
    return { verdict, governing, missing: this.#missing(member, found), values: this.#values(member, found), checks, warnings };
  }

  #missing(member, found) {
    const missing = [];
    for (const step of this.inputs.values()) {
      if (found.missing[step.slot]) missing.push(step.name);
      member.labels.get(step.name)?.forEach((label, at) => {
        for (const field of step.fields.values()) if (found.missing[field.slot][at]) missing.push(nameOf(field, label));
      });
    }
    return missing;
  }

  /** A value that was given is shown even where a computed one would be withheld. */
  #values(member, found) {
    const values = {};
    this.description.values.forEach((step, place) => {
      const [value, available, given] = [found.values[place], found.available[place], member.held[step.slot]];
      if (!step.within) {
        if (available || given !== undefined) put(values, step.name, { value: shown(step, value), unit: step.unit });
        return;
      }
      const each = value.map((own, at) => (available[at] || given?.[at] !== undefined ? shown(step, own) : null));
      if (each.some((own) => own !== null)) put(values, step.name, { value: each, unit: step.unit });
    });
    return values;
  }

  /** Fills in `checks`, and gives the name of the one that decides the verdict or comes nearest to failing. */
  #judge(member, found, verdict, checks) {
    let [governing, best] = [null, -1];
    this.description.checks.forEach((step, place) => {
      const status = STATUSES[found.statuses[place]];
      if (!status) return;
      const ratio = found.utilisations[step.ratio] ?? NaN;
      const check = { kind: step.role, status, utilisation: Number.isNaN(ratio) ? null : magnitude(ratio) };
      if (member.labels.get(step.within)?.length) check.item = worstItem(member, step, found, place);
      put(checks, step.name, check);
      const limit = step.role === "limit";
      const decides = limit ? status === verdict && verdict !== "pass" && verdict !== "not_applicable" : status === (verdict === "computed" ? "pass" : verdict);
      const score = limit ? Number(verdict === "out_of_scope") : ratio || 0;
      if (decides && score > best + TIE) [governing, best] = [step.name, score];
    });
    return governing;
  }

  #contradiction(member, found) {
    const place = found.contradictions.findIndex((unmet) => [unmet].flat().some(Boolean));
    const { why, blames } = this.description.requires[place];
    const at = Math.max([found.contradictions[place]].flat().findIndex(Boolean), 0);
    const given = (step) => (step.within ? member.held[step.slot][at] : member.held[step.slot]) !== undefined;
    const step = blames.map((slot) => this.description.inputs[slot]).find(given);
    return new InputError("contradiction", why, step?.within ? nameOf(step, member.labels.get(step.within)[at]) : step?.name);
  }
}

/** The names of the steps, or of the items' steps, that these truths pick out. */
function named(member, steps, truths) {
  const names = [];
  steps.forEach((step, place) => {
    if (!step.within && truths[place]) names.push(step.name);
    member.labels.get(step.within)?.forEach((label, at) => truths[place][at] && names.push(nameOf(step, label)));
  });
  return names;
}

function worstItem(member, step, found, place) {
  const ratioOf = (at) => found.item_utilisations[step.itemRatio]?.[at] || 0;
  const items = member.labels.get(step.within).map((label, at) => ({ label, ratio: ratioOf(at) }));
  const worst = items.filter((_, at) => found.item_statuses[step.item][at] == found.statuses[place]);
  return worst.sort((a, b) => b.ratio - a.ratio || (a.label < b.label ? -1 : 1))[0].label;
}
