// The members of a view as a list, by status and then by mark. It is also the way to them by keyboard.
const PAGE = 200;
const naturally = new Intl.Collator(lang, { numeric: true }).compare;

function listMembers(some, statusOf, addressOf) {
  const found = byStatus(some, statusOf);
  if (!found.length) return [element("p", { className: "aside" }, say("none_found"))];
  return found.map(([status, own], place) => {
    const part = element("details", {}, element("summary", {}, badge(status, ` ${counted(own.length)}`)));
    const fill = () => part.children.length > 1 || addPages(part, own, addressOf);
    part.addEventListener("toggle", fill);
    if (place === 0) {
      part.open = true;
      fill();
    }
    return part;
  });
}

function addPages(part, own, addressOf) {
  const marks = new Map();
  for (const member of own) {
    const key = `${member.storey} ${member.kind} ${member.name}`;
    (marks.get(key) ?? marks.set(key, []).get(key)).push(member);
  }
  const kinds = Object.keys(data.kinds);
  const inOrder = ([a], [b]) => a.storey - b.storey || kinds.indexOf(a.kind) - kinds.indexOf(b.kind) || naturally(a.name, b.name);
  const [unsorted, waiting] = [[...marks.values()].sort(inOrder), []];
  const list = element("dl");
  const more = element("button", { type: "button" }, say("more"));
  let last;
  function addPage() {
    while (waiting.length <= PAGE && unsorted.length) {
      for (const member of unsorted.shift().sort((a, b) => naturally(a.place, b.place))) waiting.push(member);
    }
    for (const member of waiting.splice(0, PAGE)) {
      if (!last || ["storey", "kind", "name"].some((key) => last[key] !== member[key])) {
        const named = member.tag ? [element("b", {}, member.name), ` ${data.storeys[member.storey] ?? ""} `] : [];
        list.append(element("dt", {}, ...named, data.kinds[member.kind]), element("dd"));
      }
      const link = element("a", { href: addressOf(member) }, member.tag ? member.place || `#${member.id}` : nameOf(member));
      link.dataset.member = member.number;
      list.lastChild.append(link, " ");
      last = member;
    }
    more.hidden = !waiting.length;
  }
  more.addEventListener("click", addPage);
  part.append(list, more);
  addPage();
}
