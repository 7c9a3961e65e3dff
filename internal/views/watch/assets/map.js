// The map of a landscape in two dimensions: its shading, its contours and its interfaces.

import { add, extent } from "./draw.js";

const CONTOURS = 8;

// mapOf does the work that stays the same throughout a session. Its lines are in units of cells, with y upward.
export function mapOf({ order: formula, landscape }) {
  const { x, y, energy, order, levels, states } = landscape, [lo, hi] = extent(energy);
  const heights = Array.from({ length: CONTOURS - 1 }, (_, i) => lo + ((i + 1) * (hi - lo)) / CONTOURS);
  const trace = (values, at) => at.map((level) => isoline(y.length, values, level)).join("");
  // The committor means nothing where the particle never gets, and the ladder draws upright interfaces itself.
  const known = states ? order.map((value, i) => (energy[i] < hi ? value : NaN)) : order;
  return { shading: shade(landscape), contours: trace(energy, heights), interfaces: states || formula !== "x" ? trace(known, levels) : "", cells: [x.length - 1, y.length - 1] };
}

export function drawMap(svg, x, y, { shading, contours, interfaces, cells }) {
  const width = x.to - x.from, height = y.from - y.to;
  add(svg, "image", { href: shading, x: x.from, y: y.to, width, height, preserveAspectRatio: "none" });
  const lines = add(svg, "g", { transform: `translate(${x.from} ${y.from}) scale(${width / cells[0]} ${-height / cells[1]})` });
  add(lines, "path", { d: contours, class: "contour" });
  add(lines, "path", { d: interfaces, class: "interface" });
}

function shade({ x, y, energy, order, levels, states }) {
  const canvas = Object.assign(document.createElement("canvas"), { width: x.length, height: y.length });
  const context = canvas.getContext("2d"), image = context.createImageData(x.length, y.length), [lo, hi] = extent(energy);
  energy.forEach((value, i) => {
    const height = (value - lo) / (hi - lo), tint = states && (order[i] < levels[0] || order[i] >= levels.at(-1)) ? 26 : 0;
    const pixel = (y.length - 1 - (i % y.length)) * x.length + Math.floor(i / y.length);
    image.data.set([255 - 100 * height - tint, 255 - 88 * height - tint / 2, 255 - 76 * height, 255], 4 * pixel);
  });
  context.putImageData(image, 0, 0);
  return canvas.toDataURL();
}

// isoline joins the places where the sides of each cell pass a level. The values go by columns.
function isoline(rows, values, level) {
  const corners = [[0, 0], [1, 0], [1, 1], [0, 1]];
  let path = "";
  for (let i = 0; i + rows + 1 < values.length; i++) {
    if (i % rows === rows - 1) continue;
    const above = corners.map(([right, up]) => values[i + right * rows + up] - level);
    if (above.some(Number.isNaN)) continue;
    let ends = 0;
    corners.forEach((from, k) => {
      const next = (k + 1) % 4;
      if (above[k] < 0 === above[next] < 0) return;
      const share = above[k] / (above[k] - above[next]), along = (axis) => from[axis] + share * (corners[next][axis] - from[axis]);
      path += `${"ML"[ends++ % 2]}${(Math.floor(i / rows) + along(0)).toFixed(2)} ${((i % rows) + along(1)).toFixed(2)}`;
    });
  }
  return path;
}
