// A drawing that pans and zooms. Only what is in view becomes elements, so its size does not matter.

import {svg} from "./dom.js";

const DETAIL = 0.4;
const STEP = 60;

/** `paint` gives the elements of a node, and `act` is told of keys and clicks on one. */
export function canvas({paint, act}) {
  const layer = svg("g");
  const element = svg("svg", {class: "canvas", tabindex: 0, role: "tree", "aria-label": "Drawing", "aria-describedby": "canvas-help"}, layer);
  const view = {x: 0, y: 0, scale: 1};
  let drawing = {nodes: [], wires: [], width: 1, height: 1};
  let selected = 0;
  let frame = null;
  let drag = null;

  const size = () => [element.clientWidth || 700, element.clientHeight || 400];
  const outline = (points) => `M${points.map((point) => point.join(" ")).join("L")}`;

  function render() {
    frame = null;
    const [wide, high] = size().map((length) => length / view.scale);
    const overlaps = (left, top, right, bottom) => right > view.x - 30 && left < view.x + wide && bottom > view.y - 30 && top < view.y + high;
    const isPinned = (node) => node.kind === "heading" || node.kind === "initiator";
    const wires = drawing.wires.filter(([points]) => {
      const [first, last] = [points[0], points.at(-1)];
      return overlaps(Math.min(first[0], last[0]) - 10, Math.min(first[1], last[1]), Math.max(first[0], last[0]), Math.max(first[1], last[1]));
    });
    const nodes = drawing.nodes.filter((node) => isPinned(node) || node.index === selected || overlaps(node.x, node.y, node.x + node.width, node.y + node.height));
    const lines = [false, true].map((marked) =>
      svg("path", {class: marked ? "wire marked" : "wire", d: wires.filter((wire) => wire[1] === marked).map(([points]) => outline(points)).join("")}));
    const item = (node) => svg("g", {
      id: `node-${node.index}`, "data-index": node.index, role: "treeitem", "aria-selected": String(node.index === selected),
      class: `node ${node.kind}${node.marked ? " marked" : ""}`, transform: `translate(${node.x} ${isPinned(node) ? Math.max(view.y, 0) : node.y})`,
    }, paint(node, drawing));
    const plain = (marked) => svg("path", {class: marked ? "boxes marked" : "boxes", d: nodes.filter((node) => node.marked === marked)
      .map(({x, y, width, height}) => `M${x} ${y}h${width}v${height - 2}h${-width}z`).join("")});
    layer.setAttribute("transform", `scale(${view.scale}) translate(${-view.x} ${-view.y})`);
    layer.replaceChildren(...lines, ...(view.scale < DETAIL ? [plain(false), plain(true)]
      : [...nodes.filter((node) => !isPinned(node)), ...nodes.filter(isPinned)].map(item)));
    element.setAttribute("aria-activedescendant", `node-${selected}`);
  }

  function moveTo(x, y, scale = view.scale) {
    const [wide, high] = size().map((length) => length / scale);
    const held = (value, room, whole) => Math.max(60 / scale - room, Math.min(value, whole - 60 / scale));
    Object.assign(view, {x: held(x, wide, drawing.width), y: held(y, high, drawing.height), scale});
    frame ??= requestAnimationFrame(render);
  }

  function zoom(by, [across, below] = size().map((length) => length / 2)) {
    const scale = Math.max(0.002, Math.min(view.scale * by, 3));
    moveTo(view.x + across / view.scale - across / scale, view.y + below / view.scale - below / scale, scale);
  }

  /** Show all of it; or, with `least`, as much from its top as can still be read. */
  function fit(least = 0) {
    const [wide, high] = size();
    const scale = Math.max(Math.min((wide - 16) / drawing.width, (high - 16) / drawing.height, 1.25), least);
    const [root] = drawing.nodes;
    const middle = drawing.width * scale <= wide ? drawing.width / 2 : root.kind === "initiator" ? drawing.width - wide / scale / 2 : root.x + root.width / 2;
    moveTo(middle - wide / scale / 2, root.kind === "initiator" ? 0 : -8 / scale, scale);
  }

  function select(index, scale = view.scale) {
    const node = drawing.nodes[selected = Math.max(0, Math.min(index, drawing.nodes.length - 1))];
    const [wide, high] = size().map((length) => length / scale);
    const covered = drawing.nodes[0].kind === "initiator" && node.y ? drawing.nodes[0].height : 0;
    const inside = (start, length, from, room) => Math.min(Math.max(from, start + length + 28 - room), start - 10);
    moveTo(inside(node.x, node.width, view.x, wide), covered ? inside(node.y, node.height, view.y + covered, high - covered) - covered : node.kind === "heading" ? view.y : inside(node.y, node.height, view.y, high), scale);
    act("select", node);
  }

  /** Show another drawing. The selected node stays where it is on the screen, unless the drawing is `fresh`. */
  function show(next, fresh) {
    const before = drawing.nodes[selected];
    const same = (node) => node.id === before?.id;
    const again = !fresh && (next.nodes.find((node) => same(node) && node.kind === before.kind && node.index >= selected) ?? next.nodes.find(same));
    drawing = next;
    selected = again ? again.index : 0;
    if (fresh) fit(0.8);
    else if (again && again.kind !== "folded" && before.kind !== "folded") moveTo(view.x + again.x - before.x, view.y + again.y - before.y);
    render();
  }

  const nodeAt = (event) => drawing.nodes[event.target.closest?.("[data-index]")?.dataset.index];
  const pointer = (event) => [event.clientX - element.getBoundingClientRect().left, event.clientY - element.getBoundingClientRect().top];

  element.addEventListener("pointerdown", (event) => {
    drag = {x: event.clientX, y: event.clientY, from: {...view}, node: nodeAt(event), folding: event.target.closest(".fold"), moved: false};
    element.setPointerCapture(event.pointerId);
  });
  element.addEventListener("pointermove", (event) => {
    if (!drag) return;
    const [across, below] = [event.clientX - drag.x, event.clientY - drag.y];
    drag.moved ||= Math.hypot(across, below) > 4;
    if (drag.moved) moveTo(drag.from.x - across / view.scale, drag.from.y - below / view.scale);
  });
  element.addEventListener("pointerup", (event) => {
    if (drag && !drag.moved && drag.node) select(drag.node.index);
    if (drag && !drag.moved && drag.folding) act("toggle", drag.node);
    if (drag && !drag.moved && view.scale < DETAIL) zoom(0.8 / view.scale, pointer(event));
    drag = null;
  });
  element.addEventListener("pointercancel", () => { drag = null; });
  element.addEventListener("wheel", (event) => {
    event.preventDefault();
    zoom(Math.exp(-event.deltaY / 500), pointer(event));
  }, {passive: false});
  element.addEventListener("keydown", (event) => {
    const node = drawing.nodes[selected];
    const way = {ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1]}[event.key];
    if (!node || event.altKey || event.ctrlKey || event.metaKey) return;
    if (way && event.shiftKey) moveTo(view.x + way[0] * STEP / view.scale, view.y + way[1] * STEP / view.scale);
    else if (way) select(neighbour(drawing.nodes, node, way).index, Math.max(view.scale, 0.8));
    else if (event.key === " ") act("toggle", node);
    else if (event.key === "Enter") act("open", node);
    else if ("+=-0".includes(event.key)) event.key === "0" ? fit() : zoom(event.key === "-" ? 0.8 : 1.25);
    else return;
    event.preventDefault();
  });
  new ResizeObserver(() => { frame ??= requestAnimationFrame(render); }).observe(element);

  return {element, show, render, zoom, fit, select, selected: () => drawing.nodes[selected]};
}

/** Toward the root, away from it, or to the next node at the same depth. An event tree lies on its side. */
function neighbour(nodes, node, [across, below]) {
  const [deeper, along] = nodes[0].kind === "initiator" ? [across, below] : [below, across];
  if (deeper < 0) return nodes[node.parent] ?? node;
  if (deeper > 0) return nodes.find((each) => each.parent === node.index && each.kind !== "heading") ?? node;
  const isRow = (each) => each.members.length > 0;
  const row = nodes.filter((each) => (isRow(node) ? isRow(each) : each.parent === node.parent));
  return row[row.indexOf(node) + along] ?? node;
}
