// One storey's plan. It is drawn in pixels, so that marks and names keep their size at any scale.
const MARGIN = 32;
const DISC = 7;
const THINNEST = 2; // so that a wall 1 mm thick still has a colour
const FONT = 10.5;
const LAYERS = { slab: 0, beam: 2, girder: 3, wall: 4, column: 6 };

function svgElement(tag, attributes, text) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const name in attributes) made.setAttribute(name, attributes[name]);
  if (text) made.textContent = text;
  return made;
}

function boundsOf(outlines) {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const outline of outlines) {
    for (let n = 0; n < outline.length; n += 2) {
      if (outline[n] < left) left = outline[n];
      if (outline[n] > right) right = outline[n];
      if (outline[n + 1] < top) top = outline[n + 1];
      if (outline[n + 1] > bottom) bottom = outline[n + 1];
    }
  }
  return { left, top, width: Math.max(right - left, 1), height: Math.max(bottom - top, 1) };
}

// Every storey is drawn in the same frame, so that turning from one to the next moves nothing.
const extent = boundsOf([...data.footprints.map(([, , outline]) => outline), ...data.grid.map((line) => line.slice(1))]);
const scaleToFit = (width, height) => Math.min((width - 2 * MARGIN) / extent.width, (height - 2 * MARGIN) / extent.height, 0.1);

// The parts of a drawing that marks and names have taken, to the nearest few pixels.
class Room {
  taken = new Set();
  take(x, y, width, height, anyway = false) {
    const cells = [];
    for (let i = Math.round((x - width / 2) / 3); i < Math.round((x + width / 2) / 3); i++) {
      for (let j = Math.round((y - height / 2) / 3); j < Math.round((y + height / 2) / 3); j++) {
        if (!anyway && this.taken.has(i * 1e6 + j)) return false;
        cells.push(i * 1e6 + j);
      }
    }
    for (const cell of cells) this.taken.add(cell);
    return true;
  }
}

const isUrgent = ({ status }) => rank(status) <= rank("out_of_scope");
const widthOf = (text) => [...text].reduce((sum, sign) => sum + (sign > "\u2e7f" ? 1 : 0.62), 0) * FONT;

function shapeOf(member, status, toPage) {
  const corners = [];
  for (let n = 0; n < member.outline.length; n += 2) corners.push(toPage(member.outline[n], member.outline[n + 1]));
  const box = boundsOf(corners);
  const [[x, y], [i, j] = [x, y]] = corners;
  const flat = member.kind === "slab";
  const length = Math.hypot(i - x, j - y);
  const thickness = corners.length === 4 ? Math.hypot(corners[2][0] - i, corners[2][1] - j) : box.width;
  const long = !flat && member.kind !== "column" && corners.length === 4 && length > 1.05 * thickness;
  const layer = LAYERS[member.kind] ?? (long ? 3.5 : member.kind === "post" ? 5 : 1);
  const angle = long ? ((((Math.atan2(j - y, i - x) * 180) / Math.PI + 271) % 180) - 91) : 0;
  const centre = flat ? withinSlab(corners, box) : [box.left + box.width / 2, box.top + box.height / 2];
  const shape = { member, status, corners, box, flat, long, length, thickness, layer, angle, centre };
  if (long && thickness < THINNEST) {
    shape.corners = [[-1, -1], [1, -1], [1, 1], [-1, 1]].map(([u, v]) => beside(shape, (u * length) / 2, (v * THINNEST) / 2));
  }
  return shape;
}

// The middle of the widest cut across it, which lies inside even an L.
function withinSlab(corners, box) {
  const y = box.top + box.height * 0.501;
  const crossings = corners
    .map((from, n) => [from, corners[(n + 1) % corners.length]])
    .filter(([from, to]) => from[1] < y !== to[1] < y)
    .map(([from, to]) => from[0] + ((y - from[1]) * (to[0] - from[0])) / (to[1] - from[1]))
    .sort((a, b) => a - b);
  let [left, right] = [box.left + box.width / 2, box.left + box.width / 2];
  for (let n = 0; n + 1 < crossings.length; n += 2) {
    if (crossings[n + 1] - crossings[n] > right - left) [left, right] = crossings.slice(n, n + 2);
  }
  return [(left + right) / 2, y];
}

// A point so far along a member from its middle, and so far to its upper or left side.
function beside({ centre: [x, y], angle }, along, across) {
  const [cos, sin] = [Math.cos((angle * Math.PI) / 180), Math.sin((angle * Math.PI) / 180)];
  return [x + along * cos + across * sin, y + along * sin - across * cos];
}

// A wall stands on a girder, and leaves the middle to it.
function placesAlong(shape) {
  if (!shape.long) return [0];
  const shares = shape.member.kind === "wall" ? [0.25, -0.25, 0.12, 0] : [0, -0.2, 0.2];
  return shares.map((share) => share * shape.length);
}

function placesForName(shape, width) {
  const { flat, long, thickness, box, along, member } = shape;
  if (flat) return [[0, -DISC - 8], [0, DISC + 8]].filter(() => width < box.width);
  if (long) {
    const off = (Math.max(thickness / 2, DISC) + 7.5) * (member.kind === "wall" ? -1 : 1);
    const fitting = [along, along - width / 2 - 9, along + width / 2 + 9].filter((at) => 2 * Math.abs(at) + width < shape.length);
    return [off, -off].flatMap((side) => fitting.map((at) => [at, side]));
  }
  const [right, up] = [Math.max(box.width / 2, DISC) + width / 2 + 3, Math.max(box.height / 2, DISC) + 8];
  return [[right, up], [right, -up], [-right, up], [-right, -up]];
}

// A line's name is at its lower or left end, or at the other if a neighbour's is in the way.
function drawGrid(svg, toPage, room) {
  for (const [name, ...line] of data.grid) {
    const ends = [toPage(line[0], line[1]), toPage(line[2], line[3])];
    const upright = Math.abs(ends[0][1] - ends[1][1]) > Math.abs(ends[0][0] - ends[1][0]);
    ends.sort((a, b) => (upright ? b[1] - a[1] : a[0] - b[0]));
    svg.append(svgElement("path", { class: "grid", d: `M${ends[0]}L${ends[1]}` }));
    const width = Math.max(widthOf(name) + 8, 22);
    const onPage = (x) => Math.min(Math.max(x, width / 2 + 1), svg.getAttribute("width") - width / 2 - 1);
    const spot = ends
      .map(([x, y], far) => (upright ? [x, y + (far ? -14 : 14)] : [onPage(x + (width / 2 + 3) * (far ? 1 : -1)), y]))
      .find((at) => room.take(...at, width + 1, 22));
    if (!spot) continue;
    const [x, y] = spot;
    svg.append(svgElement("rect", { class: "bubble", x: x - width / 2, y: y - 11, width, height: 22, rx: 11 }));
    svg.append(svgElement("text", { class: "axis", x, y }, name));
  }
}

// The worst members take their room first. One that fails is marked even where there is none.
function drawMarks(svg, shapes, room, size) {
  const marked = [];
  for (const shape of shapes) {
    const places = placesAlong(shape);
    shape.along = places.find((along) => room.take(...beside(shape, along, 0), 2 * DISC * size, 2 * DISC * size));
    if (shape.along === undefined && isUrgent(shape)) shape.along = places[0];
    if (shape.along !== undefined) marked.push(shape);
  }
  for (const shape of marked.reverse()) {
    const column = shape.member.kind === "column";
    const transform = `translate(${beside(shape, shape.along, 0)})scale(${size})`;
    const disc = svg.appendChild(svgElement("g", { class: `disc ${shape.status}`, transform, "data-member": shape.member.number }));
    // A column bears its own mark, and is drawn larger if it is too small to.
    if (!column) disc.append(svgElement("circle", { r: DISC }));
    else if (shape.box.width < 12 * size) disc.append(svgElement("rect", { x: -6, y: -6, width: 12, height: 12 }));
    disc.append(svgElement("text", {}, markOf(shape.status)));
  }
  return marked.length === shapes.length;
}

function drawNames(svg, shapes, room) {
  for (const shape of shapes) {
    const name = nameOf(shape.member);
    const width = widthOf(name);
    const [cos, sin] = [Math.cos, Math.sin].map((of) => Math.abs(of((shape.angle * Math.PI) / 180)));
    shape.along ??= 0;
    const spot = placesForName(shape, width)
      .map((place) => beside(shape, ...place))
      .find((at) => room.take(...at, width * cos + FONT * sin, width * sin + FONT * cos));
    if (!spot) continue;
    const transform = `translate(${spot})rotate(${shape.angle})`;
    svg.append(svgElement("text", { class: `tag ${shape.status}`, transform, "data-member": shape.member.number }, name));
  }
}

// Gives the drawing, and whether every member that has a mark found room for it.
function drawPlan(storey, statusOf, scale) {
  const tenths = (length) => Math.round(length * 10) / 10;
  const toPage = (x, y) => [tenths((x - extent.left) * scale + MARGIN), tenths((y - extent.top) * scale + MARGIN)];
  const [width, height] = [extent.width, extent.height].map((length) => Math.floor(length * scale + 2 * MARGIN));
  const label = say("plan_of", storeyName(storey));
  const svg = svgElement("svg", { class: "plan", width, height, viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": label });
  const shapes = onStorey[storey].map((member) => shapeOf(member, statusOf(member), toPage));
  const drawShapes = (some) => {
    for (const { member, status, corners, flat, long } of some) {
      const form = flat ? "flat" : member.kind === "wall" ? "wall" : long ? "long" : "upright";
      svg.append(svgElement("polygon", { class: `${form} ${status ?? "other"}`, points: corners.join(" "), "data-member": member.number }));
    }
  };
  // Of two that lie on each other, the worse is on top.
  shapes.sort((a, b) => a.layer - b.layer || (a.status ? -rank(a.status) : -99) - (b.status ? -rank(b.status) : -99));
  const room = new Room();
  drawShapes(shapes.filter(({ flat }) => flat));
  drawGrid(svg, toPage, room);
  drawShapes(shapes.filter(({ flat }) => !flat));
  const shown = shapes.filter(({ status }) => status).sort((a, b) => rank(a.status) - rank(b.status) || b.layer - a.layer);
  // The closer the members lie, the less is written on them: names give way first, and then marks.
  const fitting = (area, ...choices) => choices.find((some) => some.length * area < width * height) ?? [];
  const markable = shown.filter(({ status }) => markOf(status));
  const roomy = shown.length * 2500 < width * height;
  const marked = fitting(600, markable, markable.filter(isUrgent));
  const whole = drawMarks(svg, marked, room, roomy ? 1 : 0.85) && marked.length === markable.length;
  const frame = shown.filter((shape) => isUrgent(shape) || ["column", "girder", "wall"].includes(shape.member.kind));
  // No name lies across the end of a beam, where it meets a girder.
  for (const beam of marked.filter(({ member }) => member.kind === "beam")) {
    for (const end of [-1, 1]) room.take(...beside(beam, end * (beam.length / 2 - 14), 0), 8, 8, true);
  }
  drawNames(svg, fitting(2500, shown, frame, shown.filter(isUrgent)), room);
  return { svg, whole };
}

function legendOf(storey, statusOf, whole) {
  const found = byStatus(onStorey[storey], statusOf);
  const entries = found.map(([status, own]) => badge(status, ` ${counted(own.length)}`));
  if (onStorey[storey].some((member) => !statusOf(member))) entries.push(element("span", { className: "badge other" }, say("other")));
  return whole ? entries : [...entries, element("span", { className: "quiet" }, say("crowded"))];
}
