// Paper gets every plan by verdict, every section, and the working of the findings, whatever the screen shows.
const [PAPER_WIDTH, PAPER_HEIGHT] = [840, 1080]; // in pixels; the style sheet shrinks them to the page
let unfolded = [];

function printedPlan(_, storey) {
  const verdictOf = (member) => member.verdict;
  const { svg, whole } = drawPlan(storey, verdictOf, scaleToFit(PAPER_WIDTH, PAPER_HEIGHT));
  const title = element("b", {}, say("plan_of", storeyName(storey)));
  return element("figure", {}, element("figcaption", { className: "plan-key" }, title, ...legendOf(storey, verdictOf, whole)), svg);
}

addEventListener("beforeprint", () => {
  document.querySelector(".printed-plans").replaceChildren(...data.storeys.map(printedPlan));
  fillIn(document, ":is(#sections, #grounds) [data-later]");
  unfolded = [...document.querySelectorAll("details.kind:not([open])")];
  for (const folded of unfolded) folded.open = true;
});
addEventListener("afterprint", () => {
  document.querySelector(".printed-plans").replaceChildren();
  for (const folded of unfolded) folded.open = false;
});
