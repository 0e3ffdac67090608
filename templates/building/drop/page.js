// The files are read when they are dropped, so that the report and the workbooks are of the same bytes.
const lang = document.documentElement.lang;
const [main, form, frame] = ["main", "form", "iframe"].map((tag) => document.querySelector(tag));
const [chooser, list, given, on, actions, outcome] = ["chooser", "files", "given", "on", "actions", "outcome"].map((id) =>
  document.getElementById(id),
);
const choices = [...form.querySelectorAll("select")];
const [PAUSE, FORM_BYTES] = [700, 10_000];
let files = [];
let turn = new AbortController();
let report = null;

const say = (name, value) => document.getElementById(`say-${name}`).content.textContent.replace("{}", () => value);
const element = (tag, textContent, properties) => Object.assign(document.createElement(tag), { textContent }, properties);
const tell = (...messages) => outcome.replaceChildren(...messages.map((message) => element("p", message)));
const complain = (...messages) => outcome.replaceChildren(...messages.map((message) => element("p", message, { className: "error" })));
const isModel = ({ name }) => !/\.(json|csv|tsv|txt|xls[xmb]?|ods)$/i.test(name);

// A report never stays beside inputs other than its own. Gives false if the person would rather keep it.
function withdraw() {
  const unsaved = report && !frame.contentWindow.dispatchEvent(new Event("beforeunload", { cancelable: true }));
  if (unsaved && !confirm(say("unsaved"))) return false;
  turn.abort();
  turn = new AbortController();
  if (report) URL.revokeObjectURL(frame.src);
  report = null;
  frame.remove(); // unlike leaving for another address, this asks nothing more
  actions.hidden = true;
  return true;
}

// Gives the answer's content, or else says why there is none.
async function ask(format, signal) {
  const facts = choices.filter(({ value }) => value).map(({ dataset, value }) => `${dataset.fact}=${value}`);
  const query = new URLSearchParams({ lang, format, ...(on.value && { on: on.value }) });
  for (const fact of [...facts, ...given.value.split("\n")]) if (fact.trim()) query.append("given", fact);
  const body = new FormData();
  for (const file of files) body.append(isModel(file) ? "model" : "with", file);
  try {
    const response = await fetch(`../v1/review?${query}`, { method: "POST", body, signal });
    const content = await (response.ok ? response.blob() : response.json());
    if (signal.aborted) return null;
    if (response.ok) return content;
    complain(...content.errors.map((error) => error.message[lang]));
  } catch {
    if (!signal.aborted) complain(say("unreachable"));
  }
  return null;
}

async function review(pause = 0) {
  const { signal } = turn;
  const unpicked = choices.find((choice) => choice.selectedIndex === 0);
  if (!files.some(isModel)) return files.length ? tell(say("no_model")) : tell();
  if (unpicked) return unpicked.focus(), tell(say("no_choice", unpicked.previousElementSibling.textContent));
  tell(say("reviewing"));
  await new Promise((done) => setTimeout(done, pause));
  const content = signal.aborted ? null : await ask("html", signal);
  if (!content) return;
  report = content;
  actions.querySelector("a").href = frame.src = URL.createObjectURL(report);
  actions.hidden = frame.hidden = false;
  main.after(frame);
  document.body.classList.add("reviewed");
  tell();
}

function listFiles() {
  list.replaceChildren(
    ...files.map((file) => {
      const [item, remove] = [element("li", file.name), element("button", "×", { type: "button" })];
      remove.ariaLabel = `${say("remove")}: ${file.name}`;
      remove.addEventListener("click", () => withdraw() && keep(files.filter((other) => other !== file)));
      item.append(remove);
      return item;
    }),
  );
}

function keep(kept) {
  files = kept.sort((a, b) => isModel(b) - isModel(a));
  document.body.classList.toggle("reviewed", document.body.classList.contains("reviewed") && files.some(isModel));
  listFiles();
  review();
}

// A new model takes the place of the old one, and so does a file of the same name, or new confirmations.
async function take(dropped) {
  if (!dropped.length || !withdraw()) return;
  const { signal } = turn;
  const role = (file) => (isModel(file) ? "/model" : file.name.replace(/ ?\(\d+\)(?=\.json$)/i, ""));
  const kept = files.filter((file) => !dropped.some((other) => role(other) === role(file)));
  const bytes = [...kept, ...dropped].reduce((sum, { size }) => sum + size, FORM_BYTES);
  if (dropped.some(({ name }) => /\.toml$/i.test(name))) return complain(say("no_project"));
  if (dropped.filter(isModel).length > 1) return complain(say("one_model"));
  if (bytes > main.dataset.mostBytes || kept.length + dropped.length - 1 > main.dataset.mostFiles) return complain(say("too_large"));
  for (const file of dropped) {
    const content = await file.arrayBuffer().catch(() => null);
    if (signal.aborted) return;
    if (!content) return complain(say("unreadable", file.name));
    kept.push(new File([content], file.name));
  }
  keep(kept);
}

// Anywhere, the report too: a file that missed the box would otherwise be opened in the page's place.
function takeDrops(from) {
  for (const kind of ["dragover", "dragleave", "drop"]) {
    from.addEventListener(kind, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("over", kind === "dragover");
      if (kind === "drop") take([...event.dataTransfer.files]);
    });
  }
}
takeDrops(window);
frame.addEventListener("load", () => takeDrops(frame.contentWindow));

chooser.addEventListener("change", () => {
  take([...chooser.files]);
  chooser.value = ""; // so that choosing the same file again, once it is put right, counts as a change
});
form.addEventListener("submit", (event) => event.preventDefault());
const accepted = new Map([...choices, given, on].map((field) => [field, field.value]));
form.addEventListener("input", ({ target }) => {
  if (!accepted.has(target)) return;
  if (!withdraw()) return void (target.value = accepted.get(target));
  accepted.set(target, target.value);
  review(choices.includes(target) ? 0 : PAUSE);
});

for (const button of actions.querySelectorAll("button")) {
  button.addEventListener("click", async () => {
    const download = `${files[0].name.replace(/\.[^.]*$/, "")}-${button.dataset.file}`;
    const content = button.value === "html" ? report : await ask(button.value, turn.signal);
    if (!content) return;
    const href = URL.createObjectURL(content);
    element("a", "", { href, download }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  });
}
