// The review's data, and what every other script builds with. Users' text only ever goes in as text.
const data = JSON.parse(document.getElementById("review-data").textContent);
const lang = document.documentElement.lang;
const STATUSES = Object.keys(data.statuses); // from the worst

const members = data.members.map(([group, storey, id, name, line, footprint], number) => {
  const [tag, place, outline] = data.footprints[footprint];
  const [kind, verdict, sheet] = data.groups[group];
  return { number, group, kind, verdict, sheet, storey, id, name, place, tag, line, outline };
});
const onStorey = data.storeys.map(() => []);
for (const member of members) if (member.outline.length) onStorey[member.storey].push(member);

const say = (name, value) => data.words[`js_${name}`].replace("{}", () => value);
const counted = (count) => count.toLocaleString(lang);
const markOf = (status) => data.statuses[status][0];
// A storey or the building never stands by its bare name beside a verdict, which would read as all of it passing.
const nameOf = (member) => (member.tag ? member.name || `#${member.id}` : say(`whole_${member.kind}`, member.name));
const storeyName = (storey) => data.storeys[storey] || say("no_level");
const rank = (status) => STATUSES.indexOf(status);

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function badge(status, ...more) {
  const mark = element("span", { ariaHidden: "true" }, markOf(status));
  return element("span", { className: `badge ${status}` }, mark, ` ${data.statuses[status][1]}`, ...more);
}

// Gives a function from a member to its status in that view, or to nothing if the view leaves it out.
function statusIn(view) {
  if (view.startsWith("is-")) return (member) => (member.verdict === view.slice(3) ? member.verdict : undefined);
  if (!Object.hasOwn(data.views, view)) return (member) => member.verdict;
  const { groups, members: listed, status } = data.views[view];
  if (groups) return (member) => groups[member.group];
  const chosen = new Set(listed);
  return (member) => (chosen.has(member.number) ? status || member.verdict : undefined);
}

// Each status that occurs, from the worst, with its members.
function byStatus(some, statusOf) {
  const found = new Map(STATUSES.map((status) => [status, []]));
  for (const member of some) found.get(statusOf(member))?.push(member);
  return [...found].filter(([, own]) => own.length);
}

// A fragment's ids become `data-anchor`, since several traces on the page have steps of the same name.
function fragment(number) {
  const template = document.createElement("template");
  template.innerHTML = data.fragments[number].map((line) => data.lines[line]).join("\n");
  for (const named of template.content.querySelectorAll("[id]")) {
    named.dataset.anchor = named.id;
    named.removeAttribute("id");
  }
  for (const slot of template.content.querySelectorAll("[data-fragment]")) slot.replaceWith(fragment(slot.dataset.fragment));
  return template.content;
}

function fillIn(within, slots = "[data-later]") {
  for (const slot of within.querySelectorAll(slots)) slot.replaceWith(fragment(slot.dataset.later));
  for (const step of document.querySelectorAll("#sections a[href]:not([data-view])")) step.removeAttribute("href");
  for (const appendix of within.querySelectorAll(".working > .appendix")) appendix.open = true;
}
document.addEventListener("toggle", ({ target }) => target.open && fillIn(target, ":scope > [data-later]"), true);
