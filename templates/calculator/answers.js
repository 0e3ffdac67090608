// What the calculator says: the verdict, each check, and the value beside each formula.

const MOST_ITEMS_SHOWN = 12;
const MOST_NAMES_SHOWN = 6;

function amount(step, value) {
  if (step.kind === "truth") return part("truth", Number(value)).textContent;
  if (!step.dimension) return (lang === "ja" && step.japanese?.[step.choice.names.indexOf(value)]) || value;
  const withUnit = (number, unit) => digits(number) + (unit === "°" ? "" : " ").repeat(Boolean(unit)) + unit;
  return withUnit(value, step.shown) + (step.si ? ` (${withUnit((value * step.factor) / step.si.factor, step.si.shown)})` : "");
}

function outcomeOf(check) {
  const ratio = check.utilisation === null ? "" : percent(check.utilisation);
  return [badge(check.status), element("span", "ratio", [ratio, check.item && `[${check.item}]`].filter(Boolean).join(" "))];
}

function linksTo(names, named) {
  const links = names.slice(0, MOST_NAMES_SHOWN).map((name) => {
    const link = Object.assign(element("a", "", name), { href: `#${named.get(name).id}` });
    link.addEventListener("click", (event) => {
      event.preventDefault();
      (named.get(name).querySelector(".add") ?? named.get(name)).focus();
    });
    return link;
  });
  return names.length > MOST_NAMES_SHOWN ? [...links, " …"] : links;
}

function say(tone, ...content) {
  piece("status").className = `status ${tone}`;
  piece("status").replaceChildren(...content.filter(Boolean));
}

function led(name, ...content) {
  const lead = part(name);
  lead.append(...content);
  return lead;
}

/** Nothing that is shown may outlive the inputs that it came from. */
function withdraw() {
  say("");
  piece("list").replaceChildren();
  for (const shown of document.querySelectorAll(".step > .now")) shown.replaceChildren();
}

function showRefusal(errors, named) {
  markFields(named, errors.map((error) => [error.input, "invalid", error.text[lang]]));
  const placed = new Set(errors.map((error) => error.input).filter((name) => named.has(name)));
  const elsewhere = errors.filter((error) => !placed.has(error.input));
  say("invalid", led("refused", ...linksTo([...placed], named)), ...elsewhere.map((error) => element("p", "error", error.text[lang])));
}

function showResult(edition, result, named, otherVerdicts) {
  const implausible = result.warnings.filter((name) => named.has(name));
  markFields(named, [
    ...implausible.map((name) => [name, "incomplete", named.get(name).parentElement.dataset.implausible]),
    ...result.missing.map((name) => [name, "missing", ""]),
  ]);
  const unjudged = Object.values(result.checks).filter((check) => check.status === "not_judged").length;
  const decision = element("p", "decided", badge(result.verdict));
  decision.dataset.verdict = result.verdict;
  if (result.verdict === "pass" && unjudged) decision.append(part("unjudged").textContent.replace("{}", unjudged));
  for (const step of edition.checker.description.values.filter((step) => Object.hasOwn(result.values, step.name))) {
    const named = part("result", edition.number, step.name);
    if (named) decision.append(element("span", "", ...named.childNodes, amount(step, result.values[step.name].value)));
  }
  const doubts = new Set(result.warnings.map((name) => name.replace(/\[.*\]/, "")));
  say(
    result.verdict,
    decision,
    result.governing && element("p", "governing", outcomeOf(result.checks[result.governing])[1], part("check", edition.number, result.governing)),
    result.missing.length && led("missing", ...linksTo(result.missing, named)),
    implausible.length && element("p", "doubt", "⚠", ...linksTo(implausible, named)),
    ...[...doubts].map((name) => part("warning", edition.number, name)),
    otherVerdicts.length && led("other_reading", ...otherVerdicts.map(badge)),
    !edition.latest && part("older_edition"),
  );
  const rows = Object.entries(result.checks).map(([name, check]) => element("li", "", ...outcomeOf(check), part("check", edition.number, name)));
  piece("list").replaceChildren(...rows);
}

function showBesideFormulas(checker, member, result) {
  const beside = (name, ...content) => {
    const step = document.getElementById(name);
    if (!step?.matches(".step")) return;
    const shown = step.querySelector(":scope > .now") ?? element("p", "now");
    shown.replaceChildren(...content);
    (step.querySelector(":scope > .equation") ?? step.firstElementChild).after(shown);
  };
  const lacking = () => part(result.verdict === "out_of_scope" ? "withheld" : "no_value");
  for (const step of checker.description.values) {
    const value = Object.hasOwn(result.values, step.name) ? result.values[step.name].value : null;
    const one = (own) => (own === null ? lacking() : element("b", "", `${step.dimension ? "=" : "→"} ${amount(step, own)}`));
    if (!Array.isArray(value)) beside(step.name, one(value));
    else {
      const labels = member.labels.get(step.within);
      const items = value.slice(0, MOST_ITEMS_SHOWN).map((own, at) => element("span", "", `[${labels[at]}] `, one(own)));
      beside(step.name, ...items, value.length > MOST_ITEMS_SHOWN ? "…" : "");
    }
  }
  for (const [name, check] of Object.entries(result.checks)) beside(name, ...outcomeOf(check));
}
