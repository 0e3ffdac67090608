// The page's plots, drawn again for the member in the calculator: its own curves as well as its point.

const INTERVALS = 120;

class LivePlot {
  constructor(plot, checker) {
    Object.assign(this, plot, { checker });
    this.figure = document.querySelectorAll("#the-plots figure")[plot.place];
    this.printed = [...this.figure.childNodes].map((node) => node.cloneNode(true));
  }

  /** As the page has it, for the plot's own example. */
  restore() {
    this.figure.replaceChildren(...this.printed.map((node) => node.cloneNode(true)));
  }

  /** Without a member, nothing is drawn. */
  draw(member, verdict) {
    this.restore();
    const chart = this.figure.querySelector(".chart");
    for (const old of chart.querySelectorAll(":scope > *")) if (!old.matches(".axes, :has(.label)")) old.remove();
    for (const old of chart.querySelectorAll("text:not(.label)")) old.remove();
    const { points, marks } = member ? this.#measure(member) : { points: [], marks: [] };
    const xs = [...points.map(({ x }) => x), ...marks.map(([x]) => x)].filter(Number.isFinite);
    const ys = [...points.flatMap(({ ys }) => ys), ...marks.map(([, y]) => y)].filter(Number.isFinite);
    const drawn = xs.length && ys.length;
    this.figure.querySelector(".drawn-for").replaceWith(part(drawn ? "plotted" : "not_plotted"));
    if (drawn) this.#paint(chart, new Axis(this.x, xs), new Axis(this.y, ys), points, marks, verdict);
  }

  /** The formulas' values by their parts in the plot, with NaN for one that is withheld. */
  #at(held) {
    const found = this.form(held, OPERATIONS);
    const sound = !found.contradictions.flat().some(Boolean);
    const kept = (value, available) => (available && sound ? Number(value) : NaN);
    const each = (value, place) => (Array.isArray(value) ? value.map((own, at) => kept(own, found.available[place][at])) : kept(value, found.available[place]));
    const [low, high, markY, markX, x, ...ys] = found.values.map(each);
    return { low, high, markY, markX, x, ys };
  }

  #measure(member) {
    const own = this.#at(member.held);
    const pairs = (x, y) => Array.from({ length: Math.max([x].flat().length, [y].flat().length) }, (_, at) => [x[at] ?? x, y[at] ?? y]);
    const whole = (marks) => marks.filter((mark) => mark.every(Number.isFinite));
    const marks = whole(this.marking ? pairs(own.markX, own.markY) : own.ys.flatMap((y) => pairs(own.x, y)));
    if (!this.over) return { points: this.#swept(member, own), marks };
    const points = pairs(own.x, own.ys[0]).map(([x], at) => ({ x, ys: own.ys.map((y) => y[at] ?? y) }));
    points.sort((a, b) => (this.y.whole ? a.ys[0] - b.ys[0] : a.x - b.x));
    // A line through the others would pass for the whole.
    return points.every(({ x, ys }) => Number.isFinite(x + ys[0])) ? { points, marks } : { points: [], marks: [] };
  }

  #swept(member, { low, high }) {
    const step = this.checker.description.inputs[this.slot];
    const points = [];
    for (let n = 0; n <= INTERVALS && Number.isFinite(low + high); n++) {
      const at = low + ((high - low) * n) / INTERVALS;
      const possible = !step || step.bounds.every(({ relation, end }) => RELATIONS[relation](at, end));
      const held = Object.assign([...member.held], { [this.slot]: step?.kind === "count" ? Math.round(at) : at });
      points.push(possible ? this.#at(held) : { x: NaN, ys: [] });
    }
    return points;
  }

  #paint(chart, across, up, points, marks, verdict) {
    const add = (tag, attributes, parent = chart) => {
      const made = parent.appendChild(document.createElementNS(chart.namespaceURI, tag));
      for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
      return made;
    };
    const [left, right, bottom, top] = [across.start, across.end, up.start, up.end];
    for (const [x, text] of across.ticks) {
      add("path", { class: text === "0" ? "origin" : "lattice", d: `M${x} ${top}V${bottom}` });
      add("text", { x, y: bottom + 17, "text-anchor": "middle" }).append(text);
    }
    for (const [y, text] of up.ticks) {
      add("path", { class: text === "0" ? "origin" : "lattice", d: `M${left} ${y}H${right}` });
      add("text", { x: left - 6, y: y + 4, "text-anchor": "end" }).append(text);
    }
    for (let curve = 0; curve < this.curves; curve++) {
      const has = (point) => Number.isFinite(point?.x + point?.ys[curve]);
      const move = (point, at) => (has(point) ? `${has(points[at - 1]) ? "L" : "M"}${across.place(point.x)} ${up.place(point.ys[curve])}` : "");
      add("path", { class: `curve c${curve % 4}`, d: points.map(move).join("") });
    }
    for (const [x, y] of marks) {
      const mark = add("g", { class: `mark ${verdict}`, transform: `translate(${across.place(x)} ${up.place(y)})` });
      add(...(verdict === "fail" ? ["path", { d: "M-4.5-4.5l9 9m0-9l-9 9" }] : ["circle", { r: 4.5 }]), mark);
    }
  }
}

/** It keeps the printed range while the values suit it, so that the point moves and not the frame. */
class Axis {
  constructor(printed, values) {
    Object.assign(this, printed);
    const numbers = values.map((value) => value / this.factor);
    const [least, most] = [Math.min(...numbers), Math.max(...numbers)];
    const slack = (this.high - this.low) * 1e-3;
    const fits = least >= this.low - slack && most <= this.high + slack;
    const suits = fits && (most === least || most - Math.min(least, Math.max(this.low, 0)) > (this.high - this.low) / 3);
    if (!suits) [this.low, this.high] = [Math.min(least, 0), Math.max(most, 0) || Number(least === 0)];
    const power = 10 ** Math.floor(Math.log10((this.high - this.low) / 6));
    const step = Math.max([1, 2, 5, 10].find((n) => (this.high - this.low) / (n * power) <= 7) * power, Number(this.whole));
    if (!suits) [this.low, this.high] = [Math.floor(this.low / step) * step, Math.ceil(this.high / step) * step];
    this.ticks = [];
    for (let n = Math.ceil(this.low / step - 0.02); n <= this.high / step + 0.02; n++) {
      this.ticks.push([this.place(n * step * this.factor), digits(n * step)]);
    }
  }

  place(value) {
    const share = (value / this.factor - this.low) / (this.high - this.low);
    return Math.round(10 * (this.start + (this.end - this.start) * share)) / 10;
  }
}
