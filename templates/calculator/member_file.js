// The member as a TOML file, from which `kitei check` writes the full report.

function saveMemberFile({ id, on, inputs }) {
  const string = (text) => JSON.stringify(text.toWellFormed?.() ?? text).replaceAll("\x7f", "\\u007f");
  const line = ([key, typed]) => `${/^\w+$/.test(key) ? key : string(key)} = ${Array.isArray(typed) ? items(typed) : string(typed)}`;
  const items = (list) => `[${list.map((item) => `\n  { ${Object.entries(item).map(line).join(", ")} },`).join("")}\n]`;
  const name = `${(id ?? root.dataset.provision).replace(/[^\p{L}\p{N}._-]+/gu, "_").replace(/^[.-]/, "_")}.toml`;
  const command = piece("member-file").dataset.command.replace("{}", name) + (/^[\d-]+$/.test(on) ? ` --on ${on}` : "");
  const entries = Object.entries(id && !fields.has("id") ? { id, ...inputs } : inputs);
  const href = URL.createObjectURL(new Blob([[`# ${command}`, ...entries.map(line), ""].join("\n")], { type: "application/toml" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
