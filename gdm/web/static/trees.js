// Fault trees and event trees. The server lays them out; this paints them, and folds and unfolds them.

import {canvas} from "./canvas.js";
import {button, card, fill, foot, h, svg} from "./dom.js";
import {magnitude, scientific, shift, valueOf} from "./figures.js";
import {assessed, dropOthers, loaded, need, pending} from "./jobs.js";
import {go, place, show} from "./place.js";

const MORE = 12;
const MOST_SOLVED = 400;
const HELP = "Drag to pan, and use the wheel to zoom. Click a symbol or a fork to fold it. "
  + "Keys: arrows select, Space folds, Enter follows down, + and − zoom, 0 fits, Shift with an arrow pans.";

const solved = new WeakMap();
const view = canvas({paint, act});
const details = h("div", {class: "bar details", "aria-live": "polite"});
let shown = {job: null, tree: null, opened: {}, values: new Map()};

export function nodesOf(drawing) {
  drawing.objects ??= drawing.nodes.map((row, index) => ({index, ...Object.fromEntries(drawing.keys.map((key, column) => [key, row[column]]))}));
  return drawing.objects;
}

/** By id, the probability and baseline of those nodes that have been solved. The others are asked for. */
export function gateValues(nodes, result) {
  if (!solved.has(result)) solved.set(result, new Map());
  const known = solved.get(result);
  for (const {id, name} of nodes) if (id === name && result.components[name]) known.set(id, result.components[name]);
  const names = [...new Set(nodes.filter((node) => node.kind !== "house" && !known.has(node.id)).map((node) => node.id))].slice(0, MOST_SOLVED);
  const job = names.length > 0 && need("gates", {names, period: result.worst_period});
  if (job) dropOthers(job);
  if (!job?.result) return known;
  for (const name of names) known.set(name, job.result[name] ?? {});
  return gateValues(nodes, result);
}

const cut = (text, most) => (text.length <= most ? text : `${text.slice(0, Math.ceil(most / 2))}…${text.slice(1 - Math.floor(most / 2))}`);
const label = (x, y, text, kind) => text && svg("text", {x, y, class: kind}, text);

function figuresOf(node) {
  if (node.kind === "house") return node.least ? "true" : "false";
  if (!node.members.length) {
    const found = shown.values.get(node.id);
    return found ? (found.exact === false ? "≈ " : "") + shift(found.baseline, found.probability, scientific) : "";
  }
  const tree = shown.tree.target;
  const own = node.members.map((path) => assessed()?.sequences?.[tree]?.[path.slice(tree.length + 1)]);
  const scale = assessed()?.initiators?.[tree]?.frequency ?? 1;
  const total = (figure) => scale * own.reduce((sum, each) => sum + figure(each), 0);
  return own.every(Boolean) ? (own.every((each) => each.exact) ? "" : "≈ ") + shift(total((each) => each.baseline), total(valueOf), magnitude) : "";
}

function paint(node, drawing) {
  const {kind, name, width, height} = node;
  const parts = [svg("title", {}, [name, node.label, kind !== "more" && figuresOf(node)].filter(Boolean).join(", ")), svg("rect", {width, height})];
  if (kind === "fork") return [parts[0], svg("circle", {class: "fold", cx: width / 2, cy: height / 2, r: 4})];
  if (kind === "heading") {
    const upright = height > width;
    return [parts, svg("text", {class: "middle", transform: `translate(${width / 2} ${height / 2}) rotate(${upright ? -90 : 0}) translate(0 3)`}, cut(name, upright ? 20 : 15))];
  }
  if (kind === "initiator") {
    const unit = assessed()?.initiators?.[name]?.frequency == null ? "Probability" : "Per year";
    return [parts, [[6, "Sequence"], [122, "End state"], [212, unit]].map(([x, text]) => label(x, height - 6, text, "name"))];
  }
  if (kind === "sequence") return [parts, label(6, 14, cut(name, 15), "name"), label(122, 14, cut(node.label, 15)), label(212, 14, figuresOf(node))];
  if (kind === "folded") return svg("g", {class: "fold"}, parts, label(6, 14, `+ ${node.inputs} sequence${node.inputs > 1 ? "s" : ""}`, "name"), label(212, 14, figuresOf(node)));
  if (kind === "more") return svg("g", {class: "fold"}, parts, label(width / 2, 26, `+ ${node.inputs.toLocaleString("en")} more`, "middle"));
  const first = node.label ? 13 : 19;
  const folds = node.inputs > 0 && kind !== "transfer";
  return [parts, label(width / 2, first, cut(name, 19), "middle name"), label(width / 2, 25, cut(node.label, 23), "middle soft"),
    label(width / 2, node.label ? 38 : 33, figuresOf(node), "middle"),
    svg("g", {class: folds ? "fold" : "", transform: `translate(${width / 2} ${height})`},
      folds && svg("rect", {class: "target", x: -20, width: 50, height: 24}), svg("path", {d: drawing.symbols[kind]}),
      kind === "atleast" && label(0, 17, `${node.least}/${node.inputs}`, "middle soft"), folds && label(20, 17, node.shown ? "−" : "+", "name"))];
}

function toggled(node) {
  if (node.kind === "fork" || node.kind === "folded") return {[node.id]: Number(node.kind === "folded")};
  if (node.kind === "more") return {[node.id]: shown.opened[node.id] + 4 * MORE};
  return node.inputs > 0 && node.kind !== "transfer" && {[node.id]: node.shown ? 0 : MORE};
}

function stepOf({kind, id, name, inputs}) {
  if (kind === "sequence") return ["sequence", shown.tree.target, name];
  if (kind === "initiator") return ["initiator", name];
  if (["fork", "folded", "house", "more"].includes(kind)) return null;
  return loaded.plant.byName.has(name) && !inputs ? ["component", name] : ["gate", id, name];
}

function act(what, node) {
  if (what === "toggle" && node.kind === "transfer") view.select(nodesOf(shown.job.result).find((each) => each.id === node.id && each.shown).index);
  else if (what === "toggle" && toggled(node)) unfold({...shown.opened, ...toggled(node)});
  else if (what === "open" && stepOf(node)) go([stepOf(node)]);
  drawDetails();
}

function unfold(opened) {
  shown.tree.opened = opened;
  dispatchEvent(new Event("redraw"));
}

function drawDetails() {
  const node = view.selected();
  const deeper = node && (node.kind === "sequence" || node.kind === "heading");
  fill(details, node && [
    h("span", {}, h("b", {}, node.name), ` ${node.label} `, node.kind !== "more" && figuresOf(node)),
    stepOf(node) && button("Follow it down", () => act("open", node)),
    deeper && button("Its fault tree", () => show("trees", {tree: {kind: "fault-tree", target: node.id}})),
  ]);
}

/** The sequence of a tree, or of all, that adds most to the rise, or else to the frequency. */
function leading(result, tree) {
  const decided = need("assessment").result?.decisions[0]?.target;
  const rows = Object.entries(result?.sequences ?? {}).filter(([name]) => !tree || name === tree).flatMap(([name, own]) =>
    Object.entries(own).map(([key, each]) => {
      const scale = result.initiators?.[name]?.frequency ?? 1;
      return {name, key, counts: each.end_state === decided, rise: Math.max(scale * (valueOf(each) - each.baseline * (1 + 1e-9)), 0), value: scale * valueOf(each) * Math.sign(each.failed.length)};
    }));
  return rows.sort((a, b) => b.counts - a.counts || b.rise - a.rise || b.value - a.value)[0];
}

function chooser(tree) {
  const {initiators, gates, tops} = loaded.plant;
  const names = [...new Set([...tops, ...Object.values(loaded.plant.sequences).flatMap((own) => Object.values(own).flatMap((each) => each.failed))])].filter((name) => name in gates);
  const own = tree.kind === "fault-tree" && !names.includes(tree.target) && nodesOf(shown.job?.result ?? {nodes: []})[0]?.name;
  const option = (kind, target, text = target) => h("option", {value: JSON.stringify({kind, target}), selected: kind === tree.kind && target === tree.target}, text);
  return h("select", {"aria-label": "Tree", "data-key": "tree", onchange: ({target}) => { place.tree = JSON.parse(target.value); dispatchEvent(new Event("redraw")); }},
    initiators.length > 0 && h("optgroup", {label: "Event trees"}, initiators.map((name) => option("event-tree", name))),
    h("optgroup", {label: "Fault trees"}, own && option("fault-tree", tree.target, own), names.map((name) => option("fault-tree", name))));
}

/** It needs no result: the figures are filled in once there is one. */
export function trees(result) {
  const {initiators, tops} = loaded.plant;
  const first = result?.initiator ?? leading(result)?.name ?? initiators[0];
  const usual = first ? {kind: "event-tree", target: first} : {kind: "fault-tree", target: tops[0]};
  const tree = place.tree ?? (shown.tree?.usual && shown.tree.target === usual.target ? shown.tree : {...usual, usual: true});
  const marked = tree.kind === "event-tree" && leading(result, tree.target);
  const job = need(tree.kind, {target: tree.target, opened: tree.opened, names: marked ? [`${marked.name}/${marked.key}`] : tree.names, period: result?.worst_period});
  const values = result && job.result && tree.kind === "fault-tree" ? gateValues(nodesOf(job.result), result) : solved.get(result);
  const [fresh, other] = [tree !== shown.tree || shown.refit, job !== shown.job];
  shown = job.result ? {job, tree, opened: job.result.opened, values: values ?? new Map()} : {...shown, values: values ?? new Map()};
  queueMicrotask(() => {  // by then it is on the page, and has its size
    if (job.result && (other || fresh)) view.show({...job.result, nodes: nodesOf(job.result)}, fresh);
    else view.render();
    drawDetails();
  });
  const refit = (opened) => () => {
    shown.refit = true;
    unfold(opened);
  };
  const isCurrent = Boolean(job.result) || (tree === shown.tree && !job.error);
  view.element.classList.toggle("stale", !job.result);
  return card(tree.kind === "event-tree" ? "Event tree" : "Fault tree", "whole drawing",
    h("div", {class: "bar"}, chooser(tree), button("+", () => view.zoom(1.25), {"aria-label": "Zoom in"}), button("−", () => view.zoom(0.8), {"aria-label": "Zoom out"}),
      button("Fit", () => view.fit()), button("Unfold all", refit(tree.kind === "fault-tree" ? "all" : {})), tree.kind === "fault-tree" && button("What matters", refit(undefined))),
    isCurrent ? [view.element, details] : pending(job, "the drawing"),
    h("p", {class: "foot", id: "canvas-help"}, HELP),
    foot(tree.kind === "event-tree" ? "Success branches up, and failure down. The heavy line is the sequence that adds most, and a tinted system has a component that is down."
      : "The heavy line is the path of the failure. An arrow leads from the baseline to the figure given the evidence."));
}
