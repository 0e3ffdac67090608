// What is shown is kept in the address, as #show=VIEW&storey=N&member=N, so that Back and links work.
const explorer = document.querySelector(".explorer");
const [showing, tabs, canvas, legend, search, memberList] = [
  ".showing", ".storeys", ".canvas", ".plan-key", "input", ".member-list",
].map((selector) => explorer.querySelector(selector));
const [MOST_ZOOM, MOST_COUNTED_TABS] = [64, 10];
let [view, storey, chosen, zoom] = [null, -1, undefined, 1];
let statusOf, opener;

function addressOf(changes) {
  const parts = Object.entries({ show: view, ...changes }).filter(([, value]) => value !== undefined);
  return `#${new URLSearchParams(parts)}`;
}
const addressOfMember = (member) => addressOf({ member: member.number });

function redraw() {
  if (storey < 0) return canvas.replaceChildren(element("p", { className: "aside" }, say("no_plan")));
  if (!canvas.offsetWidth) return;
  const middle = [
    (canvas.scrollLeft + canvas.clientWidth / 2) / canvas.scrollWidth,
    (canvas.scrollTop + canvas.clientHeight / 2) / canvas.scrollHeight,
  ];
  const { svg, whole } = drawPlan(storey, statusOf, scaleToFit(canvas.offsetWidth - 2, canvas.offsetHeight - 2) * zoom);
  canvas.replaceChildren(svg);
  legend.replaceChildren(...legendOf(storey, statusOf, whole));
  canvas.scrollTo(middle[0] * canvas.scrollWidth - canvas.clientWidth / 2, middle[1] * canvas.scrollHeight - canvas.clientHeight / 2);
  ringChosen();
}

function ringChosen() {
  canvas.querySelector(".ring")?.remove();
  memberList.querySelector("[aria-current]")?.removeAttribute("aria-current");
  if (!chosen) return;
  memberList.querySelector(`[data-member="${chosen.number}"]`)?.setAttribute("aria-current", "true");
  const shape = canvas.querySelector(`polygon[data-member="${chosen.number}"]`);
  if (!shape) return;
  const { x, y, width, height } = shape.getBBox();
  const ring = svgElement("rect", { class: "ring", x: x - 7, y: y - 7, width: width + 14, height: height + 14, rx: 6 });
  shape.parentNode.insertBefore(ring, canvas.querySelector(".tag"));
  const [left, top] = [x + width / 2 - canvas.scrollLeft, y + height / 2 - canvas.scrollTop];
  if (left < 0 || left > canvas.clientWidth || top < 0 || top > canvas.clientHeight) {
    canvas.scrollBy(left - canvas.clientWidth / 2, top - canvas.clientHeight / 2);
  }
}

function relist() {
  const typed = search.value.normalize("NFKC").trim().toLowerCase();
  const matches = ({ name, id }) => name.normalize("NFKC").toLowerCase().includes(typed) || id === typed.replace("#", "");
  memberList.replaceChildren(...listMembers(typed ? members.filter(matches) : members, statusOf, addressOfMember));
}

// Gives the storey to begin at: the present one, unless another has worse members.
function takeView(name) {
  view = name;
  statusOf = statusIn(view);
  const links = [...document.querySelectorAll("[data-view]")];
  for (const link of links) link.closest("tr, li, article").classList.toggle("chosen", link.dataset.view === view);
  const title = links.find((link) => link.dataset.view === view)?.dataset.title;
  showing.firstElementChild.textContent = title ?? say("all");
  showing.lastElementChild.hidden = !title;
  const worst = onStorey.map((own) => byStatus(own, statusOf)[0]);
  tabs.replaceChildren(...worst.map(tabOf));
  search.value = "";
  relist();
  const ranks = worst.map((found) => (found ? rank(found[0]) : STATUSES.length));
  return ranks[storey] === Math.min(...ranks) ? storey : ranks.indexOf(Math.min(...ranks));
}

function tabOf([status, own] = [], number) {
  const tab = element("a", { href: addressOf({ storey: number }), className: status ?? "other" }, storeyName(number));
  if (!status || !markOf(status)) return tab;
  tab.title = `${data.statuses[status][1]} ${counted(own.length)}`;
  tab.append(" ", element("span", {}, markOf(status), data.storeys.length > MOST_COUNTED_TABS ? "" : counted(own.length)));
  return tab;
}

function follow() {
  const asked = new URLSearchParams(location.hash.slice(1));
  if (location.hash && !asked.has("show") && view !== null) return closeMember(); // a link to a part of the report
  const [lastView, lastStorey] = [view, storey];
  const name = asked.get("show") ?? "";
  if (name.startsWith("section-")) fillIn(document, "#sections [data-later]"); // its title is there
  if (name !== view) storey = takeView(name);
  const whole = (key) => (/^\d+$/.test(asked.get(key)) ? Number(asked.get(key)) : -1);
  const member = members[whole("member")];
  storey = [member?.storey, whole("storey"), storey].find((number) => onStorey[number]) ?? -1;
  for (const [number, tab] of [...tabs.children].entries()) tab.ariaCurrent = String(number === storey);
  if (member) {
    if (!chosen) opener = document.activeElement;
    openMember((chosen = member), data.views[view]?.clause);
  } else closeMember();
  if (view !== lastView || storey !== lastStorey) redraw();
  else ringChosen();
}

function closeMember() {
  if (!chosen) return;
  chosen = undefined;
  showPanel(false);
  ringChosen();
  opener?.focus({ preventScroll: true });
}

const leaveMember = () => chosen && (location.hash = addressOf({ storey }));
panel.querySelector(".close").addEventListener("click", leaveMember);
addEventListener("keydown", ({ key }) => key === "Escape" && leaveMember());
addEventListener("hashchange", follow);
search.addEventListener("input", relist);

// The whole of a row leads where its link does. In a narrow window the plans are further down the page.
document.addEventListener("click", ({ target }) => {
  const row = target.closest("a, input, label") || String(getSelection()) ? null : target.closest(".clauses tr, .needs tr, .finding-list li");
  row?.querySelector("[data-view]")?.click();
  const plans = document.getElementById("plans");
  if (!target.closest("[data-view]") || getComputedStyle(plans).position === "fixed") return;
  setTimeout(() => plans.scrollIntoView()); // once the address has changed, so that Back returns to the row
});

function zoomBy(factor) {
  zoom = Math.min(Math.max(zoom * factor, 1), MOST_ZOOM);
  redraw();
}
for (const button of explorer.querySelectorAll(".zoom button")) button.addEventListener("click", () => zoomBy(Number(button.value)));

let dragged = 0;
const memberAt = ({ target }) => members[target.closest("[data-member]")?.dataset.member];
canvas.addEventListener("pointerdown", () => (dragged = 0));
canvas.addEventListener("pointermove", ({ buttons, pointerType, movementX, movementY }) => {
  if (buttons !== 1 || pointerType !== "mouse" || zoom === 1) return;
  dragged += Math.abs(movementX) + Math.abs(movementY);
  canvas.scrollBy(-movementX, -movementY);
});
canvas.addEventListener("click", (event) => {
  if (dragged < 6 && memberAt(event)) location.hash = addressOfMember(memberAt(event));
});
canvas.addEventListener("pointerover", (event) => {
  const member = memberAt(event);
  canvas.title = member ? [nameOf(member), describe(member), data.statuses[statusOf(member)]?.[1]].filter(Boolean).join("\n") : "";
});

explorer.hidden = false;
canvas.style.setProperty("--shape", data.storeys.length ? extent.width / extent.height : 3);
follow();
let drawnAt = `${canvas.offsetWidth} ${canvas.offsetHeight}`;
new ResizeObserver(() => {
  const size = `${canvas.offsetWidth} ${canvas.offsetHeight}`;
  if (size !== drawnAt) requestAnimationFrame(redraw);
  drawnAt = size;
}).observe(canvas, { box: "border-box" });
