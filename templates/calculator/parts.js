// The calculator's element, and the pieces of text that the page holds for it in its own language.

const root = document.getElementById("live-calculator");
const lang = document.documentElement.lang;
const piece = (name) => document.getElementById(`live-${name}`);
const PARTS = new Map([...piece("parts").content.children].map((found) => [found.dataset.part, found]));
const part = (...names) => PARTS.get(names.join(" "))?.cloneNode(true);
const badge = (outcome) => part(outcome).firstElementChild;

function element(tag, className, ...content) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...content.filter((each) => each !== undefined));
  return made;
}

/** Four digits, and every whole one. */
function digits(number) {
  const size = Math.abs(number);
  const rounded = size >= 1e4 && size < 1e10 ? Math.round(number) : Number(number.toPrecision(4));
  return (size && (size < 1e-4 || size >= 1e10) ? rounded.toExponential() : String(rounded)).replace("-", "−").replace("e+", "e");
}

/** A utilisation that never looks to be on the other side of 100 %. */
function percent(ratio) {
  let decimals = 0;
  const misleads = () => [0, 100].includes(Number((100 * ratio).toFixed(decimals)));
  while (decimals < 8 && ratio && Math.abs(ratio - 1) >= TIE && misleads()) decimals++;
  return `${(100 * ratio).toFixed(decimals)} %`;
}
