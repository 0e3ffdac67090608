// The sheet of the chosen member.
const panel = document.getElementById("member");
const sheet = panel.querySelector(".sheet");

const describe = (member) =>
  [data.kinds[member.kind], member.tag ? data.storeys[member.storey] : "", member.place].filter(Boolean).join(" · ");

function showPanel(shown) {
  panel.hidden = !shown;
  for (const covered of document.querySelectorAll("main > :not(#plans, #member)")) covered.inert = shown;
}

// It opens at the check in which the chosen clause comes off worst, or else at the worst check.
function openMember(member, clause) {
  panel.querySelector("header .kicker").textContent = describe(member);
  panel.querySelector("h2").replaceChildren(nameOf(member), " ", badge(member.verdict));
  const source = [element("code", {}, `${member.tag}[${member.id}]`), ` ${say("line", member.line)}`];
  panel.querySelector(".element").replaceChildren(...(member.tag ? source : [say("whole_note")]));
  sheet.replaceChildren(fragment(member.sheet));
  for (const own of sheet.querySelectorAll("[data-own]")) own.textContent = member[own.dataset.own];
  const rows = [...sheet.querySelectorAll("[data-clause]")].filter((row) => row.dataset.clause === clause);
  rows.sort((a, b) => rank(a.dataset.status) - rank(b.dataset.status));
  for (const row of rows) row.classList.add("chosen");
  const check = rows[0]?.closest(".check") ?? sheet.querySelector(".check");
  if (check) check.open = true;
  showPanel(true);
  panel.scrollTop = 0;
  panel.focus({ preventScroll: true });
}

// A link in a trace leads to a step, an input or a clause of that same check.
sheet.addEventListener("click", (event) => {
  const link = event.target.closest('[href^="#"]');
  const check = link?.closest(".check");
  if (!check) return;
  event.preventDefault();
  fillIn(check);
  const name = link.getAttribute("href").slice(1);
  const anchors = new Map([...check.querySelectorAll("[data-anchor]")].reverse().map((each) => [each.dataset.anchor, each]));
  const target = anchors.get(name) ?? anchors.get(`clause-${name}`) ?? anchors.get(name.replace(/\[.*\]/, ""));
  if (!target) return;
  for (let folded; (folded = target.closest("details:not([open])")); ) folded.open = true;
  sheet.querySelector(".reached")?.classList.remove("reached");
  target.classList.add("reached");
  target.tabIndex = -1;
  target.focus({ preventScroll: true });
  target.scrollIntoView({ block: "center" });
});
