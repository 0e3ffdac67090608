// The server's trace of the member in the calculator. What is shown belongs to the inputs as they now stand.
import { ask, element, lang, part, piece, root, save, turns } from "./form-asking.js";

const PAUSE = 250;
const [calculator, trace, fold] = ["calculator", "trace", "trace-fold"].map(piece);
const nextTurn = turns();

async function explain(query, signal) {
  const answer = await ask("explain", query, JSON.stringify(calculator.member), signal);
  if (!answer.content && !signal?.aborted) {
    const errors = answer.errors?.map((error) => element("p", error.message[lang], { className: "error" }));
    trace.replaceChildren(...(errors ?? [part("unreachable")]));
    fold.open = true;
  }
  return answer.content;
}

async function show(signal) {
  const html = await (await explain([["fragment", "true"]], signal))?.text();
  if (!html || signal.aborted) return;
  const report = element("template", "", { innerHTML: html }).content.firstElementChild;
  for (const repeated of report.querySelectorAll(":scope > style, :scope > .title")) repeated.remove();
  trace.replaceChildren(...report.children);
  trace.style.minHeight = "";
}

function follow(pause) {
  const signal = nextTurn();
  trace.style.minHeight = `${trace.offsetHeight}px`; // so that the page does not jump at each key
  trace.replaceChildren(part(calculator.member ? "checking" : "empty"));
  piece("save").disabled = !calculator.member;
  if (calculator.member && fold.open) setTimeout(() => signal.aborted || show(signal), pause);
}

calculator.addEventListener("judged", () => follow(PAUSE));
fold.querySelector("summary").addEventListener("click", () => setTimeout(follow, 0, 0));
piece("save").addEventListener("click", async () => {
  const name = `${calculator.member.id ?? root.dataset.provision}.html`;
  const content = await explain([]);
  if (content) save(content, name);
});
follow(0);
