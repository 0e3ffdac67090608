// Ticks become a file of confirmations. They change no verdict here: only a new review can.
function takeConfirmations(form) {
  const FILE = "confirmations.json";
  const [by, on, save] = ["confirmed-by", "confirmed-on", "save-confirmations"].map((id) => document.getElementById(id));
  const status = form.querySelector('[role="status"]');
  const rows = [...form.querySelectorAll("[data-covers]:has(input)")];
  const keyOf = ({ provision, name }) => `${provision}.${name}`;
  const ticked = (row) => ({
    answer: row.querySelector(":checked")?.value ?? "",
    why: row.querySelector('[type="text"]').value.trim(),
  });
  const stateOf = (row) => (ticked(row).answer ? JSON.stringify(ticked(row)) : "");
  // An answer that is left alone keeps its own name and date, and a lapsed one stays lapsed.
  const answers = new Map(data.answers.confirmations.map((answer) => [keyOf(answer), answer]));
  const reviewed = new Map(rows.map((row) => [row, stateOf(row)]));
  let saved = reviewed;
  const changedSince = (states) => rows.filter((row) => stateOf(row) !== states.get(row));

  function file() {
    const all = new Map(answers);
    for (const row of changedSince(reviewed)) {
      const { provision, name, covers } = row.dataset;
      const answer = { provision, name, covers, ...ticked(row), by: by.value.trim(), on: on.value };
      if (answer.answer) all.set(keyOf(answer), Object.fromEntries(Object.entries(answer).filter(([, text]) => text)));
      else all.delete(keyOf(answer));
    }
    return `${JSON.stringify({ ...data.answers, confirmations: [...all.values()] }, null, 2)}\n`;
  }

  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("input", ({ target }) => {
    if (target.checked) for (const box of target.closest("li").querySelectorAll(":checked")) box.checked = box === target;
    const unsaved = changedSince(saved).length;
    save.disabled = !unsaved && !changedSince(reviewed).length;
    status.textContent = unsaved ? say("unsaved", unsaved) : "";
  });
  save.addEventListener("click", () => {
    if (!on.reportValidity()) return;
    const href = URL.createObjectURL(new Blob([file()], { type: "application/json" }));
    element("a", { href, download: FILE }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    saved = new Map(rows.map((row) => [row, stateOf(row)]));
    status.textContent = say("saved", FILE);
  });
  addEventListener("beforeunload", (event) => changedSince(saved).length && event.preventDefault());
  const now = new Date();
  on.valueAsDate = new Date(Date.UTC(now.getFullYear(), now.getMonth(), now.getDate()));
}
for (const form of document.querySelectorAll("#confirmations form")) takeConfirmations(form);
