// The landscape, the handles of the interfaces, and the ladder of ensembles.

import { add, bottomAxis, clear, curve, extent, leftAxis, line, number, ramp, scale, withUnit } from "./draw.js";
import { drawMap } from "./map.js";

const LEFT = 58, RIGHT = 46;

// drawStage returns the scale of the order parameter, by which a drag is measured.
export function drawStage(svg, { scene, progress, story, levels, chosen, map }) {
  const { landscape, units } = scene, rungs = progress.rungs, shared = scene.order === "x" && !landscape.states;
  const floor = landscape.y ? 240 : 140, top = floor + (shared ? 34 : 68), rowHeight = Math.max(18, Math.min(40, (landscape.y ? 170 : 260) / rungs.length));
  const bottom = top + rowHeight * rungs.length, width = clear(svg, bottom + 36), span = [LEFT, width - RIGHT];
  const x = scale(extent(landscape.x), span), order = shared ? x : scale(extent(scene.edits.interfaces, 0.2), span);

  if (landscape.y) drawPlane(svg, x, floor, scene, rungs, story, map);
  else {
    const energy = scale(extent(landscape.energy, 0.04), [floor, 8]);
    curve(svg, landscape.x, landscape.energy, x, energy, { class: "energy" });
    leftAxis(svg, energy, LEFT, withUnit("energy", units.Energy));
  }
  if (landscape.states && !landscape.y) markLine(svg, x, floor, landscape);
  if (!shared) bottomAxis(svg, x, floor, withUnit("x", units.Length));

  const ceiling = shared ? 8 : top - 16;
  for (const [name, from, to] of [["A", span[0], order(levels[0])], ["B", order(levels.at(-1)), span[1]]]) {
    add(svg, "rect", { x: from, y: ceiling, width: Math.max(to - from, 0), height: bottom - ceiling, class: "state" });
    add(svg, "text", { x: name === "A" ? from + 5 : to - 5, y: ceiling + 13, class: "name", "text-anchor": name === "A" ? "start" : "end" }, name);
  }
  for (const level of levels) line(svg, order(level), ceiling, order(level), bottom, "level");
  add(svg, "text", { x: width, y: top - 12, "text-anchor": "end" }, "goes on");
  rungs.forEach(({ path, local }, i) => {
    const y = top + i * rowHeight, middle = y + rowHeight / 2 + 4;
    line(svg, 0, y, width, y, "grid");
    curve(svg, path.order, path.time, order, scale(extent(path.time), [y + 3, y + rowHeight - 3]), { stroke: ramp(i, rungs.length), "stroke-width": 1.4 });
    add(svg, "text", { x: 6, y: middle, class: "name" }, path.ensemble);
    if (local) add(svg, "text", { x: width - 2, y: middle, "text-anchor": "end" }, `${(100 * local.value).toFixed(0)} %`);
    add(svg, "rect", {
      x: 0, y, width, height: rowHeight, class: i === chosen ? "rung chosen" : "rung", "data-rung": i,
      tabindex: 0, role: "button", "aria-label": `Choose ${path.ensemble}`,
    });
  });
  bottomAxis(svg, order, bottom, shared ? withUnit("order parameter λ = x", units.Length) : `order parameter λ${scene.committor ? ", along the committor" : ` = ${scene.order}`}`);
  levels.forEach((level, i) => {
    if (landscape.states && (i === 0 || i === levels.length - 1)) return; // the conditions say where A and B end
    const gap = Math.min(order(level) - order(levels[i - 1] ?? -Infinity), order(levels[i + 1] ?? Infinity) - order(level));
    const handle = add(svg, "ellipse", {
      cx: order(level), cy: top - 16, rx: Math.min(7, Math.max(3, gap / 2 - 2)), ry: 7, class: "handle", "data-level": i,
      tabindex: 0, role: "slider", "aria-label": `Interface ${i}`, "aria-valuenow": level,
    });
    add(handle, "title", {}, `λ${i} = ${number(level, 4)}`);
  });
  return order;
}

// markLine shows the states and the interfaces along x, where the order parameter has an axis of its own.
function markLine(svg, x, floor, { x: places, order, levels }) {
  const bands = order.map((value) => levels.filter((level) => value >= level).length);
  let first = 0;
  bands.forEach((band, i) => {
    if (band === bands[i + 1]) return;
    const from = x(places[first]), to = x(places[i + 1] ?? places[i]), name = { 0: "A", [levels.length]: "B" }[band];
    if (i + 1 < bands.length) line(svg, to, 8, to, floor, "level");
    if (name) {
      add(svg, "rect", { x: from, y: 8, width: to - from, height: floor - 8, class: "state" });
      add(svg, "text", { x: (from + to) / 2, y: 21, class: "name", "text-anchor": "middle" }, name);
    }
    first = i + 1;
  });
}

// nameStates puts each name at the lowest point of its state.
function nameStates(svg, x, y, { x: xs, y: ys, energy, order, levels }) {
  for (const [name, holds] of [["A", (value) => value < levels[0]], ["B", (value) => value >= levels.at(-1)]]) {
    const i = order.reduce((best, value, k) => (holds(value) && (best < 0 || energy[k] < energy[best]) ? k : best), -1);
    if (i >= 0) add(svg, "text", { x: x(xs[Math.floor(i / ys.length)]), y: y(ys[i % ys.length]) + 4, class: "name", "text-anchor": "middle" }, name);
  }
}

// track draws a path in the plane, in pieces where it leaves a period.
function track(svg, path, x, y, wraps, attributes) {
  const shift = (s, value, axis) => (wraps?.[axis] ? (s.hi - s.lo) * Math.floor((value - s.lo) / (s.hi - s.lo)) : 0);
  const shifts = path.x.map((value, i) => [shift(x, value, 0), shift(y, path.y[i], 1)]);
  let first = 0;
  shifts.forEach((by, i) => {
    if (String(by) === String(shifts[i + 1])) return;
    const piece = (values, axis) => values.slice(Math.max(first - 1, 0), i + 2).map((value) => value - by[axis]);
    curve(svg, piece(path.x, 0), piece(path.y, 1), x, y, attributes);
    first = i + 1;
  });
}

function drawPlane(svg, x, floor, { landscape, units }, rungs, story, map) {
  const y = scale(extent(landscape.y), [floor, 8]);
  drawMap(svg, x, y, map);
  if (story) {
    for (const trace of story.traces) track(svg, trace, x, y, landscape.wraps, { class: trace.role });
    for (const point of story.points) add(svg, "circle", { cx: x(point.x), cy: y(point.y), r: 4, class: "point" });
  } else {
    rungs.forEach(({ path }, i) => track(svg, path, x, y, landscape.wraps, { stroke: ramp(i, rungs.length) }));
  }
  if (landscape.states) nameStates(svg, x, y, landscape);
  leftAxis(svg, y, LEFT, withUnit("y", units.Length));
}
