// Finds words in either language, symbols, equation numbers and the clauses of a law in window.kiteiIndex.
(() => {
  "use strict";
  const MOST = 60;
  // Spellings that differ between old papers and new ones.
  const SPELLINGS = [
    [/剪/g, "せん"], [/附/g, "付"], [/歪み?/g, "ひずみ"], [/撓み?/g, "たわみ"], [/捩[りれ]/g, "ねじり"],
    [/被り/g, "かぶり"], [/肋/g, "あばら"], [/継ぎ手/g, "継手"], [/罅|亀裂/g, "ひび"], [/張り出/g, "張出"],
    [/引っ?張り/g, "引張"], [/拡がり/g, "広がり"], [/ー/g, ""],
  ];
  const NUMBER = "(\\d+(?:\\.\\d+)*[a-z]?'*)";
  const CITATIONS = [
    ["eq", `(?:\\beq(?:uation|n|s)?\\.?|式)\\s*\\(?${NUMBER}\\)?`], ["eq", `\\(?${NUMBER}\\)?\\s*式`], ["eq", `\\(${NUMBER}\\)`],
    ["table", `(?:\\btable|表)\\s*-?${NUMBER}`], ["fig", `(?:\\bfig(?:ure)?\\.?|図)\\s*-?${NUMBER}`],
    ["rule", `(?:\\brule|規定)\\s*${NUMBER}`], ["section", `(?:§|\\bsection)\\s*${NUMBER}`], ["section", `${NUMBER}\\s*節`],
  ].map(([kind, pattern]) => [new RegExp(pattern, "g"), ` ${kind}#$1 `]);

  const bare = (text) => text.normalize("NFKC").replace(/[′’]/g, "'").replaceAll("_", "");
  function fold(text) {
    const kana = bare(text).toLowerCase().replace(/[ァ-ヶ]/g, (c) => String.fromCharCode(c.charCodeAt(0) - 0x60));
    return SPELLINGS.reduce((folded, [from, to]) => folded.replace(from, to), kana);
  }
  const cited = (text) => CITATIONS.reduce((marked, [from, to]) => marked.replace(from, to), fold(text));

  // A clause, however it is typed, becomes the key that model/sources/articles.py gives it: 第77条第四号 is a77/g1/i4/.
  const DIGITS = "〇一二三四五六七八九";
  const POWERS = { 十: 10, 百: 100, 千: 1000 };
  const LETTERS = "イロハニホヘトチリヌルヲ";
  const CLAUSE = new RegExp(
    [
      /(?:(?:建築基準法)?(?:施行)?令(?=\s*第?\d)|\border(?=\s+art)|(?:\bnotice|\S*告示?)\s*(?:no\.|第)?\s*(?<n>\d+)号?)?\s*/,
      /(?:(?:\bart(?:icle|\.)?\s*|第?(?=\d+\s*条))(?<a>\d+\s*条?(?:\s*[-の]\s*\d+)*)|(?:\bpart\s*|第)(?<s>\d+)(?![\d種]|\s*[項号]))?[\s,]*/,
      /(?:(?:\bpara(?:graph|\.)?\s*|第?(?=\d+\s*項))(?<g>\d+)\s*項?)?[\s,]*/,
      /(?:(?:\bitem\s*\(?|\(|第?(?=\d+\s*号))(?<i>\d+)\s*[)号]?)?\s*/,
      /(?:\(?(?<l>[a-l](?=\))|[イロハニホヘトチリヌルヲ](?![ァ-ー]))\)?)?\s*(?:\((?<p>\d+)\))?\s*/,
      /(?<d>proviso|ただし書き?|但し?書き?|(?:table|表)\s*\d*(?![^\s]))?/,
    ].map((part) => part.source).join(""),
    "g",
  );

  function fromKanji(run) {
    let [total, digits] = [0, 0];
    for (const word of run) {
      if (word in POWERS) [total, digits] = [total + (digits || 1) * POWERS[word], 0];
      else digits = digits * 10 + DIGITS.indexOf(word);
    }
    return total + digits;
  }

  function keyOf({ n, a, s, g, i, l, p, d }) {
    const levels = {
      n, a: a?.match(/\d+/g).join("-"), s, g: g ?? (i || d ? "1" : ""), i,
      l: l && ("abcdefghijkl"[LETTERS.indexOf(l)] ?? l), p,
      d: d && (/^[t表]/.test(d) ? `table${d.replace(/\D/g, "")}` : "proviso"),
    };
    return Object.entries(levels).map(([mark, level]) => (level ? `${mark}${level}/` : "")).join("");
  }

  // The query's clauses, and the rest of it. Only a numeral that numbers a clause is read as one.
  function clausesIn(query) {
    const numerals = /(?<=告示第?|条の)[〇一二三四五六七八九十百千]+|[〇一二三四五六七八九十百千]+(?=[条項号])|(?<=第)[一二三四五六七八九十]+(?![一二三四五六七八九十百千種次])/g;
    const text = query.normalize("NFKC").replace(/[‐‑−]/g, "-").replace(numerals, fromKanji);
    const keys = [];
    let [rest, done] = ["", 0];
    for (const found of text.replace(/[A-Z]/g, (letter) => letter.toLowerCase()).matchAll(CLAUSE)) {
      const { n, a, s, g, i } = found.groups;
      if (!(n || a || s || g || (i && !found[0].trim().startsWith("(")))) continue;
      keys.push(keyOf(found.groups));
      [rest, done] = [`${rest}${text.slice(done, found.index)} `, found.index + found[0].length];
    }
    return [keys, rest + text.slice(done)];
  }

  // The clause itself is best, then its parts, and then the clause that it is a part of.
  function scoreClause({ entry }, key) {
    const scores = (entry.clauses ?? []).map((own, place) =>
      own === key ? 12 - Math.min(place, 2) : own.startsWith(key) ? 6 : Number(key.startsWith(own) && !entry.url.includes("#")),
    );
    return Math.max(0, ...scores);
  }

  const entries = window.kiteiIndex.map((entry) => ({
    entry,
    exact: (entry.names ?? []).map(bare),
    names: (entry.names ?? []).map(fold),
    labels: fold(entry.labels ?? entry.title),
    cites: (entry.cites ?? []).map((item) => cited(item).trim()),
    words: fold(entry.words),
  }));

  function score(each, term, typed) {
    if (term.includes("#")) return each.cites.includes(term) ? 6 : 0;
    if (each.names.includes(term)) return each.exact.some((name) => typed.includes(name)) ? 12 : 8;
    if (/^[a-z0-9]$/.test(term)) return 0; // one letter is a symbol, or nothing
    if (each.labels.includes(term)) return 4 + term.length / each.labels.length;
    return each.names.some((name) => name.includes(term)) ? 3 : Number(each.words.includes(term));
  }

  function search(query) {
    const [keys, words] = clausesIn(query);
    const terms = cited(words).split(/\s+/).filter(Boolean);
    const typed = bare(query).split(/\s+/);
    const scored = entries.map((each) => [
      [...keys.map((key) => scoreClause(each, key)), ...terms.map((term) => score(each, term, typed))],
      each.entry,
    ]);
    const total = ([scores, entry]) => scores.reduce((a, b) => a + b, entry.url.includes("#") ? 0 : 1);
    return scored.filter(([scores]) => scores.length && scores.every(Boolean)).sort((a, b) => total(b) - total(a));
  }

  function element(tag, className, ...children) {
    const made = Object.assign(document.createElement(tag), { className });
    made.append(...children);
    return made;
  }

  function item([, entry]) {
    const link = Object.assign(element("a", "", entry.title), { href: entry.url });
    const [base, ...below] = (entry.names?.[1] ?? "").split("_");
    const symbol = entry.url.includes("#") && base
      ? [element("span", "symbol", base.length === 1 ? element("var", "", base) : base, element("sub", "", below.join(","))), " "]
      : [];
    return element("li", "", ...symbol, link, element("p", "aside", element("span", "role", entry.kind), " ", entry.where));
  }

  const box = document.querySelector("main input[name=q]");
  const status = document.querySelector("main [role=status]");
  function show() {
    const found = search(box.value);
    document.querySelector(".found").replaceChildren(...found.slice(0, MOST).map(item));
    const words = status.dataset[found.length > MOST ? "many" : found.length ? "some" : "none"];
    status.textContent = box.value.trim() && words.replace("{0}", found.length).replace("{1}", MOST);
  }
  box.value = new URLSearchParams(location.search).get("q") ?? "";
  box.addEventListener("input", () => {
    show();
    history.replaceState(null, "", `?${new URLSearchParams({ q: box.value })}`);
  });
  show();
})();
