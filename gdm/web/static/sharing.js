// Who shares what: from one component, through its causes and features, to the components that they reach.

import {causeName, suspects} from "./diagnosis.js";
import {button, card, foot, h, svg} from "./dom.js";
import {factor, percent, scientific, shift} from "./figures.js";
import {loaded} from "./jobs.js";
import {go, place, show} from "./place.js";

const FIRST = 10;
const TITLES = ["Component", "Likely causes", "Shared features", "Components at risk"];

let picked = null;
let most = FIRST;

/** A field in which any of the plant's components can be named. */
export function componentField(value, choose) {
  const {byName} = loaded.plant;
  return h("label", {}, "Component ", h("input", {
    list: "component-names", value, "data-key": "component", autocomplete: "off",
    onchange: ({target}) => {
      target.setCustomValidity(byName.has(target.value) ? "" : "The plant has no such component.");
      if (target.reportValidity()) setTimeout(choose, 0, target.value);
    },
  }));
}

export const centreOf = (result) => (loaded.plant.byName.has(place.centre) && place.centre)
  || (result && suspects(result)[0]?.[0]) || loaded.plant.sharing[0]?.members[0] || loaded.plant.components[0].name;

/** Four columns of boxes, and the chains of keys that run through them. */
function graphOf(result, centre) {
  const own = result.components[centre];
  const shared = loaded.plant.sharing.filter((each) => each.members.includes(centre));
  const blame = (cause) => (own?.responsible[cause] ?? 0) / (own?.probability || 1);
  const causes = [...new Set([...Object.keys(own?.responsible ?? {}), ...shared.map((each) => each.cause)])].sort((a, b) => blame(b) - blame(a));
  const features = causes.flatMap((cause) => shared.filter((each) => each.cause === cause)).map((each, index) => ({...each, key: `feature ${index}`}));
  const rise = (name) => result.components[name].probability - result.components[name].baseline;
  const inChain = (name) => !picked?.startsWith("cause") && !picked?.startsWith("feature")
    || features.some((each) => [each.key, `cause ${each.cause}`].includes(picked) && each.members.includes(name));
  const others = [...new Set(features.flatMap((each) => each.members))].filter((name) => name !== centre && result.components[name])
    .sort((a, b) => inChain(b) - inChain(a) || rise(b) - rise(a));
  const moved = (each) => result.links.find((link) => (link.cause ?? null) === each.cause && link.feature.startsWith(each.name) && (link.kind === "lethal") === (each.kind === "lethal"));
  const componentBox = (name) => {
    const {probability, baseline, status} = result.components[name] ?? {};
    return {key: `component ${name}`, name, words: status ?? `${scientific(probability)} ${probability > baseline * (1 + 1e-9) ? factor(probability / baseline) : ""}`};
  };
  const columns = [
    [componentBox(centre)],
    causes.map((cause) => ({key: `cause ${cause}`, name: cause ? causeName(cause) : "Any cause", words: cause && `${percent(blame(cause))} likely`, weight: cause ? blame(cause) : 0.3})),
    features.map((each) => ({key: each.key, name: each.name + (each.kind === "lethal" ? ", lethal shock" : ""),
      words: moved(each) && each.cause ? shift(moved(each).baseline, moved(each).probability) : `${each.members.length} members`})),
    others.slice(0, most).map(componentBox),
  ];
  const chains = causes.flatMap((cause) => {
    const start = [`component ${centre}`, `cause ${cause}`];
    return [start, ...features.filter((each) => each.cause === cause).flatMap((each) =>
      [[...start, each.key], ...others.slice(0, most).filter((name) => each.members.includes(name)).map((name) => [...start, each.key, `component ${name}`])])];
  });
  return {columns, chains, left: others.length - most};
}

function drawLines(holder, lines, chains, weights) {
  const origin = holder.getBoundingClientRect();
  const boxes = new Map([...holder.querySelectorAll("button")].map((each) => [each.dataset.key, each.getBoundingClientRect()]));
  const steps = new Map();
  for (const chain of chains) {
    for (const [index, key] of chain.slice(1).entries()) {
      const pair = JSON.stringify([chain[index], key]);
      steps.set(pair, {weight: weights.get(chain[1]), on: steps.get(pair)?.on || chain.includes(picked)});
    }
  }
  lines.replaceChildren(...[...steps].map(([pair, {weight, on}]) => {
    const [from, to] = JSON.parse(pair).map((key) => boxes.get(key));
    const [x1, x2] = [from.right - origin.left, to.left - origin.left];
    const [y1, y2] = [from, to].map((box) => box.top + box.height / 2 - origin.top);
    return svg("path", {d: `M${x1} ${y1}C${(x1 + x2) / 2} ${y1} ${(x1 + x2) / 2} ${y2} ${x2} ${y2}`, "stroke-width": 0.8 + 4 * Math.min(weight, 1), class: on ? "on" : picked && "off"});
  }));
}

export function sharing(result) {
  const centre = centreOf(result);
  const {columns, chains, left} = graphOf(result, centre);
  if (!columns.flat().some(({key}) => key === picked)) picked = null;
  const lit = new Set(chains.filter((chain) => chain.includes(picked)).flat());
  const change = (act) => () => {
    act();
    dispatchEvent(new Event("redraw"));
  };
  const box = ({key, name, words}) => h("button", {
    type: "button", "data-key": key, "aria-pressed": String(key === picked), class: lit.has(key) ? "on" : picked && "off",
    onclick: change(() => { picked = key === picked ? null : key; }),
  }, h("b", {}, name), h("small", {}, words));
  const lines = svg("svg", {"aria-hidden": "true"});
  const holder = h("div", {class: "columns"}, lines, columns.map((boxes, index) => h("div", {role: "group", "aria-label": TITLES[index]}, h("h3", {}, TITLES[index]), boxes.map(box))));
  new ResizeObserver((_, observer) => (holder.isConnected
    ? drawLines(holder, lines, chains, new Map(columns[1].map(({key, weight}) => [key, weight]))) : observer.disconnect())).observe(holder);
  const name = picked?.startsWith("component ") && picked.slice("component ".length);
  return card("Who shares what", "whole",
    h("div", {class: "bar"}, componentField(centre, (each) => show("sharing", {centre: each})),
      name && name !== centre && button(`Start from ${name}`, () => show("sharing", {centre: name})), name && button("Follow it down", () => go([["component", name]]))),
    columns[2].length ? holder : h("p", {}, `${centre} shares nothing with another component, so its failure counts as an outage.`),
    left > 0 && button(`Show more of the other ${left.toLocaleString("en")}`, change(() => { most += 5 * FIRST; }), {class: "link", "data-key": "more"}),
    foot(columns[2].length && "Click a box to see what runs through it. A line is as heavy as its cause is likely to be what fails the component."));
}
