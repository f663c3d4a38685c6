// The likely causes of what was observed, and who else is now at risk.

import {card, foot, h, link, meter} from "./dom.js";
import {factor, listing, percent, scientific} from "./figures.js";
import {loaded} from "./jobs.js";
import {go} from "./place.js";
import {table} from "./table.js";

const MOST_SUSPECTS = 20;

export const causeName = (name) => (loaded.plant.causes[name]?.label ? `${loaded.plant.causes[name].label} (${name})` : name ?? "");

export const suspects = (result) => Object.entries(result.components).filter(([, each]) => /^(failed|degraded)/.test(each.status ?? ""));

/** The other components in service whose risk has risen, the largest rise first. */
export const endangered = (result) => Object.entries(result.components)
  .filter(([, each]) => each.probability > each.baseline * (1 + 1e-9) && !/^(failed|degraded|out)/.test(each.status ?? ""))
  .sort(([, a], [, b]) => b.probability - b.baseline - (a.probability - a.baseline));

export function causeTable(name, component, open, title = "Cause") {
  const rows = Object.entries(component.responsible).sort(([, a], [, b]) => b - a);
  const write = component.status ? percent : scientific;
  return rows.length ? table(`causes of ${name}`, [
    {title, value: ([cause]) => cause, cell: ([cause, share]) => [link(causeName(cause), () => open(cause), {"data-key": `${name} cause ${cause}`}), meter(share / (component.probability || 1))]},
    {title: "Responsible", value: ([, share]) => share, number: write},
    {title: "Present", value: ([cause]) => component.conditions[cause], number: write},
  ], rows) : foot(`The plant gives ${name} no causes.`);
}

function causes(result) {
  const found = suspects(result);
  return card("Likely causes", "half",
    found.slice(0, MOST_SUSPECTS).map(([name, each]) => causeTable(name, each, (cause) => go([["component", name], ["cause", name, cause]]), `${name}, ${each.status}`)),
    foot(found.length > MOST_SUSPECTS && `Not shown: ${listing(found.slice(MOST_SUSPECTS).map(([name]) => name), 8)}.`),
    foot(found.length ? "Responsible: it failed the component. Present: the condition is there. Neither need sum to 100%."
      : "Mark a component failed or degraded to see what is likely to have caused it."));
}

export function riskTable(name, rows, open) {
  return table(name, [
    {title: "Component, and through what", value: ([each, {through}]) => `${each} ${through.join(" ")}`,
      cell: ([each, {through}]) => [link(each, () => open(each), {"data-key": `${name} ${each}`}), h("small", {}, listing(through, 2))]},
    {title: "Now", value: ([, each]) => each.probability, number: scientific},
    {title: "Change", value: ([, each]) => each.probability / each.baseline, number: factor},
  ], rows, {page: 8});
}

function atRisk(result) {
  const rows = endangered(result);
  return card("Components at greater risk", "half", rows.length
    ? riskTable("components at risk", rows, (name) => go([["component", name]]))
    : foot(result.evidence.length ? "This evidence raises the risk of no other component." : "Those that share something with a failed component will be listed here."));
}

const text = (title, key) => ({title, value: (row) => row[key]});
const chance = (title, key) => ({...text(title, key), number: scientific});

export function diagnosis(result) {
  if (!Object.keys(result.components).length) return card("No diagnosis", "whole", foot("The warning above says why."));
  const influences = Object.entries(result.influences ?? {});
  return h("div", {class: "cards"}, causes(result), atRisk(result),
    result.links.length > 0 && card("Shared conditions and events", "whole", table("shared conditions", [
      text("Feature or group", "feature"), {title: "Cause", value: ({cause}) => causeName(cause)}, chance("Baseline", "baseline"), chance("Now", "probability"),
      {title: "Shared by", value: ({members}) => members.join(" "), cell: ({members}) => listing(members)},
    ], result.links, {page: 8})),
    influences.length > 0 && card("Influences", "whole", table("influences", [text("Influence", 0), chance("Present", 1)], influences)),
    result.fragilities && card("What the result rests on", "whole", table("fragilities",
      [text("Feature", "feature"), text("Cause", "cause"), text("Component", "component"), chance("Fragility", "fragility"), chance("Strength", "strength")],
      result.fragilities, {page: 8, note: "The fragilities follow from the strength, which is a judgement."})));
}
