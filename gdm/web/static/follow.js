// Following a figure down: end state, initiator, sequence, cut set, gate, component, cause.

import {causeName, causeTable, riskTable} from "./diagnosis.js";
import {button, card, foot, h, link, meter} from "./dom.js";
import {reveal} from "./entries.js";
import {factor, listing, magnitude, percent, scientific, shift, valueOf} from "./figures.js";
import {loaded, need, pending} from "./jobs.js";
import {down, go, place, show} from "./place.js";
import {cutSetTable} from "./rankings.js";
import {table} from "./table.js";
import {gateValues, nodesOf} from "./trees.js";

const stepOf = (kind) => place.trail.findLast(([each]) => each === kind);
const opener = (text, ...step) => link(text, () => down(...step), {"data-key": JSON.stringify(step)});
const about = (...texts) => h("small", {}, texts.filter(Boolean).join(" · "));

/** Rows with a name, a step, a figure `now` and one `before`. Under an event that raises their sum, the rise ranks them. */
function contributors(title, rows, unit, adding = true) {
  const sum = (key) => rows.reduce((total, row) => total + (row[key] ?? row.now), 0);
  const rise = sum("now") - sum("before");
  const rising = rise > 1e-9 * sum("now");
  const part = (row) => (rising ? (row.now - row.before) / rise : row.now / (sum.now ??= sum("now")));
  const ranked = adding ? rows.map((row) => ({...row, share: part(row)})).sort((a, b) => b.share - a.share) : rows;
  return table(title.toLowerCase(), [
    {title, value: (row) => `${row.name} ${row.words ?? ""}`, cell: (row) => [opener(row.name, ...row.step), about(row.words), adding && meter(row.share)]},
    rising && {title: "Baseline", value: (row) => row.before, number: magnitude},
    {title: unit, value: (row) => row.now, number: magnitude},
    rising && {title: "Change", value: (row) => row.now / row.before, number: factor},
    adding && {title: rising ? "Of the rise" : "Share", value: (row) => row.share, number: percent},
  ].filter(Boolean), ranked);
}

function results(result) {
  const ends = loaded.plant.end_states.map((name) => [name, result.end_state_estimates?.[name]]).filter(([, each]) => each);
  const rows = [...new Map([...ends, ...Object.entries(result.systems)])].map(([name, each]) => ({
    name, step: ["target", name], now: valueOf(each), before: each.baseline, words: each.probability == null ? "per year" : loaded.plant.gates[name],
  }));
  const trees = !ends.length && Object.keys(result.sequences ?? {}).map((name) => h("p", {}, opener(name, "initiator", name)));
  return [rows.length > 0 && contributors("Result", rows, "Now", false), trees];
}

function target(result, name) {
  const [tree, sequence] = Object.entries(loaded.plant.sequences).flatMap(([each, own]) => Object.keys(own).map((key) => [each, key]))
    .find((pair) => pair.join("/") === name) ?? [];
  if (loaded.plant.byName.has(name)) return component(result, name);
  if (name in loaded.plant.gates) return gate(result, name, name);
  if (tree) return sequenceStep(result, tree, sequence);
  if (loaded.plant.initiators.includes(name)) return initiator(result, name);
  if (result.initiator) return initiator(result, result.initiator);
  const rows = Object.entries(result.initiators ?? {}).filter(([, each]) => each.end_states[name]).map(([key, each]) =>
    ({name: key, words: each.label, step: ["initiator", key], now: each.end_states[name].frequency, before: each.end_states[name].baseline}));
  return contributors("Initiator", rows, "Per year");
}

function initiator(result, name) {
  const state = loaded.plant.end_states.find((each) => each === stepOf("target")?.[1]);
  const scale = result.initiator === name ? null : result.initiators?.[name]?.frequency;
  const rows = Object.entries(result.sequences?.[name] ?? {}).filter(([, each]) => !state || each.end_state === state).map(([key, each]) => ({
    name: key, step: ["sequence", name, key], now: (scale ?? 1) * valueOf(each), before: (scale ?? 1) * each.baseline,
    words: [each.label, !state && each.end_state, each.failed.length && `${listing(each.failed, 5)} failed`].filter(Boolean).join(" · "),
  }));
  return [h("div", {class: "bar"}, button("Draw the event tree", () => show("trees", {tree: {kind: "event-tree", target: name}}))),
    contributors("Sequence", rows, scale == null ? "Probability" : "Per year")];
}

const drawing = (name, names = []) => button("Draw the fault tree", () => show("trees", {tree: {kind: "fault-tree", target: name, names}}));

/** The inputs of a gate, or with a cut set those that it fails. */
function inputs(result, name, names = []) {
  const root = need("fault-tree", {target: name, opened: {}, period: result.worst_period});
  const id = root.result && nodesOf(root.result)[0].id;
  const job = id ? need("fault-tree", {target: name, names, opened: {[id]: 1e6}, period: result.worst_period}) : root;
  if (!job.result) return pending(job, "the inputs");
  const [top, ...every] = nodesOf(job.result);
  const nodes = names.length && every.some((node) => node.marked) ? every.filter((node) => node.marked) : every;
  const values = gateValues([top, ...nodes], result);
  const step = (node) => (node.inputs ? ["gate", node.id, node.name] : node.kind !== "house" && ["component", node.name]);
  const logic = {and: "All of these must fail.", or: "Any of these fails it.", not: "This must not fail.", xor: "An odd number must fail."};
  const figure = (key) => (node) => values.get(node.id)?.[key];
  return [
    foot([values.has(top.id) && `Probability ${shift(figure("baseline")(top), figure("probability")(top))}.`,
      logic[top.kind] ?? (top.inputs && `At least ${top.least} must fail.`), nodes !== every && "Shown: the inputs that the cut set fails."].filter(Boolean).join(" ")),
    table("inputs", [
      {title: "Input", value: (node) => `${node.name} ${node.label}`, cell: (node) =>
        [step(node) ? opener(node.name, ...step(node)) : node.name, about(node.inputs ? "gate" : node.kind === "house" ? "house event" : "component", node.label)]},
      result.evidence.length > 0 && {title: "Baseline", value: figure("baseline"), number: scientific},
      {title: "Probability", value: figure("probability"), number: scientific},
    ].filter(Boolean), nodes),
  ];
}

function sequenceStep(result, tree, name) {
  const path = `${tree}/${name}`;
  return [h("div", {class: "bar"}, drawing(path)),
    h("h3", {}, "Its cut sets"), cutSetTable(result, path, ({components}) => down("cut set", tree, components), 200),
    h("h3", {}, "Its systems"), inputs(result, path)];
}

function cutSet(result, tree, components) {
  const [kind, ...names] = place.trail.findLast(([each]) => ["sequence", "gate", "target"].includes(each));
  const root = kind === "sequence" ? names.join("/") : names[0];
  const single = kind !== "target" || root in loaded.plant.gates;
  const found = !single && tree && need("sequences", {target: tree, names: components, period: result.worst_period});
  const path = single ? root : found.result?.sequences[0];
  const rows = components.filter((name) => result.components[name]).map((name) => [name, result.components[name]]);
  return [
    path && [h("div", {class: "bar"}, drawing(path, components), !single && foot(`It leads to sequence ${path}.`)), h("h3", {}, "The gates that it fails"), inputs(result, path, components)],
    rows.length > 0 && [h("h3", {}, "Its components"), riskTable("members", rows, (name) => down("component", name))],
  ];
}

function gate(result, id, name) {
  const names = stepOf("cut set")?.[2] ?? [];
  const isOwn = id === name && name in loaded.plant.gates && !names.length;
  return [h("div", {class: "bar"}, drawing(id, names), foot(loaded.plant.gates[name])), inputs(result, id, names),
    isOwn && [h("h3", {}, "Its cut sets"), cutSetTable(result, name, ({components}) => down("cut set", null, components), 200)]];
}

function component(result, name) {
  const [entry, found] = [loaded.plant.byName.get(name), result.components[name]];
  if (!entry || !found) return foot(`There are no figures for ${name}.`);
  return [
    foot([entry.label, entry.type, found.status, `probability ${shift(found.baseline, found.probability)}`].filter(Boolean).join(" · ")),
    h("div", {class: "bar"}, button("Mark a finding", () => reveal(name)), button("See what it shares", () => show("sharing", {centre: name})),
      button("Move it", () => show("what-if", {centre: name}))),
    causeTable(name, found, (cause) => down("cause", name, cause)),
  ];
}

function cause(result, name, key) {
  const found = result.components[name];
  const shared = loaded.plant.sharing.filter((each) => each.cause === key && each.members.includes(name));
  const others = [...new Set(shared.flatMap((each) => each.members))].filter((each) => each !== name && result.components[each]);
  const moved = result.links.find((each) => each.cause === key && each.feature === shared[0]?.name);
  return [
    found && h("p", {}, `Its condition is present at ${name} with probability ${scientific(found.conditions[key])}, and fails it with probability ${scientific(found.responsible[key])}.`),
    h("p", {}, shared.length ? `It spreads through the ${loaded.plant.causes[key].coupling} ${shared[0].name}.` : `${name} shares it with no other component.`,
      moved && ` The probability of the shared condition is ${shift(moved.baseline, moved.probability)}.`),
    others.length > 0 && riskTable("sharers", others.map((each) => [each, result.components[each]]), (each) => down("component", each)),
  ];
}

const STEPS = {target, initiator, sequence: sequenceStep, "cut set": cutSet, gate, component, cause};

function titleOf([kind, first, second]) {
  if (kind === "cut set") return `Cut set ${listing(second, 3) || "of the initiator alone"}`;
  return kind === "sequence" ? `Sequence ${second}` : kind === "cause" ? causeName(second) : kind === "gate" ? second : first;
}

export function follow(result) {
  const last = place.trail.at(-1);
  const crumbs = [["Results", []], ...place.trail.map((step, index) => [titleOf(step), place.trail.slice(0, index + 1)])];
  return [
    place.trail.length > 0 && h("nav", {class: "trail", "aria-label": "Trail"}, crumbs.slice(0, -1).map(([text, trail], index) => link(text, () => go(trail), {"data-key": `crumb ${index}`}))),
    card(crumbs.at(-1)[0], "whole", last ? STEPS[last[0]](result, ...last.slice(1)) : results(result)),
  ];
}
