// A member's inputs as the compiled form holds them: a value for each slot, undefined if it is not given.

function readInput(step, typed) {
  if (isBlank(typed)) return undefined;
  if (step.role === "confirm") return readConfirmation(typed);
  if (step.dimension) return readNumber(step, typed);
  const text = typeof typed === "boolean" ? (typed ? "yes" : "no") : asText(typed).trim();
  if (step.kind === "truth") return readTruth(text);
  return (step.kind === "choice" ? readOption : readGroup)(step.choice, text);
}

function unknownInput(name, known, place = name) {
  const listed = [...known.keys()].join(", ");
  const why = [`${quoted(name)} is not one of the inputs ${listed}.`, `${quoted(name)} は入力項目（${listed}）にありません。`];
  return new InputError("unknown_input", why, place);
}

/** `storeys[2].W` for a value of an item, and `drift_angle[2]` for a check. */
function nameOf(step, label) {
  return `${step.around[0]}${label}${step.around[1]}`;
}

class Member {
  /** `inputs` is a Map from each name to its step. Throws one InputError for all that is wrong. */
  constructor(inputs, slots, typed) {
    if (!isRecord(typed) || typed instanceof Map) throw new TypeError("The inputs are a plain object, by their names.");
    this.held = new Array(slots);
    this.labels = new Map();
    this.errors = [];
    for (const step of inputs.values()) for (const field of step.fields?.values() ?? []) this.held[field.slot] = [];
    for (const name of Object.keys(typed)) {
      const step = inputs.get(name);
      if (!step) this.errors.push(unknownInput(name, inputs));
      else if (!step.fields) this.held[step.slot] = this.#read(step, typed[name], name);
      else if (!isBlank(typed[name])) this.#readList(step, typed[name]);
    }
    if (this.errors.length) throw Object.assign(this.errors[0], { errors: this.errors });
  }

  #read(step, typed, name) {
    try {
      return readInput(step, typed);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.errors.push(error.at(name));
    }
  }

  #readList(list, items) {
    if (Array.isArray(items) && items.length > list.most) {
      const why = [`It may have at most ${list.most} items.`, `項目の上限は ${list.most} 件です。`];
      throw new InputError("too_many_items", why, list.name);
    }
    if (!Array.isArray(items) || !Array.from(items).every(isRecord)) {
      throw new InputError("not_a_list", ["It is an array of items.", "項目の配列で入力します。"], list.name);
    }
    const labels = labelsOf(items, [...list.fields.values()][0]);
    this.labels.set(list.name, labels);
    this.held[list.slot] = items.length;
    items.forEach((item, at) => {
      for (const key of Object.keys(item).filter((key) => key !== "id")) {
        const field = list.fields.get(key);
        if (!field) throw unknownInput(key, list.fields, list.name);
        this.held[field.slot][at] = this.#read(field, item[key], nameOf(field, labels[at]));
      }
    });
  }
}

/** By id; or else by the first input, if it counts from 1; or else by position. */
function labelsOf(items, first) {
  const positions = items.map((_, at) => String(at + 1));
  const ids = items.map(({ id }) => (isBlank(id) ? "" : asText(id).trim().slice(0, READING.longestLabel)));
  let labels = [];
  if (ids.some(Boolean)) {
    const repeated = (id) => ids.indexOf(id) !== ids.lastIndexOf(id);
    labels = ids.map((id, at) => (id && repeated(id) ? `${id}:${at + 1}` : id || positions[at]));
  } else if (first.kind === "count") {
    labels = items.map((item) => countOf(first, item[first.key])).filter((n) => n >= 1 && n <= items.length);
  }
  return new Set(labels).size === items.length ? labels.map(String) : positions;
}

function countOf(step, typed) {
  try {
    return readInput(step, typed);
  } catch {
    return undefined; // it is refused under its position
  }
}
