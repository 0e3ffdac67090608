// The form's fields and lists, as the pairs of an address and as a member's inputs.

const MEMBER_ID = "member-id"; // no input can have these names
const EDITION = "edition-on";
const form = piece("form");
const ownFields = (holder) => [...holder.querySelectorAll("[data-input]")].filter((field) => holder !== form || !field.closest(".one-item"));
const fields = new Map(ownFields(form).map((field) => [field.dataset.input, field]));
const lists = new Map([...form.querySelectorAll("[data-list]")].map((list) => [list.dataset.list, list]));
const itemsOf = (list) => [...list.querySelector(".items").children];
const signatureOf = (field) => [...field.parentElement.querySelectorAll("[data-says]")];
let itemsMade = 0;

function typedIn(field) {
  const said = signatureOf(field).filter((input) => field.value && input.value.trim());
  return field.value.trim() + said.map((input) => `; ${input.dataset.says}=${input.value.trim()}`).join("");
}

function setField(field, typed) {
  const signature = signatureOf(field);
  const said = signature.length ? confirmationParts(typed) : { answer: typed };
  for (const input of signature) input.value = said[input.dataset.says] ?? "";
  // What a field cannot hold is kept whole, to be judged or refused.
  const value = signature.every((input) => input.value === (said[input.dataset.says] ?? "")) ? said.answer : typed;
  if (value === typed) for (const input of signature) input.value = "";
  if (field.options && ![...field.options].some((option) => option.value === value)) field.add(new Option(value, value));
  field.value = value.replace(/[\r\n]+/g, " ");
  if (value) field.closest("details")?.setAttribute("open", "");
}

function addItem(list) {
  const item = list.querySelector("template").content.firstElementChild.cloneNode(true);
  const own = (ids) => ids.replaceAll("live-input-", `live-item-${itemsMade}-`);
  itemsMade++;
  for (const attribute of ["id", "for", "aria-describedby"]) {
    for (const each of item.querySelectorAll(`[${attribute}]`)) each.setAttribute(attribute, own(each.getAttribute(attribute)));
  }
  list.querySelector(".items").append(item);
  list.querySelector(".none input").checked = false;
  return item;
}

const filled = (holder) => ownFields(holder).map((field) => [field.dataset.input, typedIn(field)]).filter(([, typed]) => typed);

/** A list with no items is missing, unless the reader says that there are none. */
function givenLists() {
  const given = [...lists].filter(([, list]) => itemsOf(list).length || list.querySelector(".none input").checked);
  return given.map(([name, list]) => [name, itemsOf(list).map(filled)]);
}

/** A list is its number of items, and then `storeys.1.weight`. */
function asQuery() {
  const ofList = ([name, items]) => [[name, items.length], ...items.flatMap((item, at) => item.map(([key, typed]) => [`${name}.${at + 1}.${key}`, typed]))];
  return new URLSearchParams([...filled(form), ...givenLists().flatMap(ofList)]).toString();
}

function asMember() {
  const { [MEMBER_ID]: id, [EDITION]: on, ...inputs } = Object.fromEntries(filled(form));
  const listed = givenLists().map(([name, items]) => [name, items.map(Object.fromEntries)]);
  return { id, on, inputs: { ...inputs, ...Object.fromEntries(listed) } };
}

/** Gives the names that the form has no place for. Dropping one in silence could change the verdict. */
function fillFrom(query, mostItems) {
  const given = new Map(new URLSearchParams(query));
  const take = (name) => [given.get(name) ?? "", given.delete(name)][0];
  for (const [name, field] of fields) setField(field, take(name));
  for (const [name, list] of lists) {
    const count = /^\d+$/.test(given.get(name)) && given.get(name) <= mostItems ? Number(take(name)) : undefined;
    list.querySelector(".items").replaceChildren();
    list.querySelector(".none input").checked = count === 0;
    for (let number = 1; number <= count; number++) {
      for (const field of ownFields(addItem(list))) setField(field, take(`${name}.${number}.${field.dataset.input}`));
    }
  }
  return [...given.keys()];
}

/** Each field by the name that a result or an error gives it. This also heads each item with its label. */
function fieldsByName(checker, inputs) {
  const named = new Map([...fields, ...lists]);
  for (const [name, list] of lists) {
    const steps = checker.inputs.get(name).fields;
    const labels = labelsOf(inputs[name] ?? [], [...steps.values()][0]);
    itemsOf(list).forEach((item, at) => {
      item.ariaLabel = item.querySelector(".heading b").textContent = labels[at];
      for (const [key, step] of steps) named.set(nameOf(step, labels[at]), ownFields(item).find((field) => field.dataset.input === key));
    });
  }
  return named;
}

/** `notes` are [name, tone, words]. */
function markFields(named, notes) {
  for (const [name, field] of named) {
    const own = notes.filter(([about]) => about === name);
    const holder = field.closest(".field") ?? field;
    holder.querySelector(":scope > .error").textContent = own.map(([, , words]) => words).join(" ");
    holder.dataset.tone = own[0]?.[1] ?? "";
    if (holder !== field) field.ariaInvalid = own[0]?.[1] === "invalid" ? "true" : null;
    if (own.length) field.closest("details")?.setAttribute("open", "");
  }
}
