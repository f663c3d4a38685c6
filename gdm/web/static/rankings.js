// Importance and cut sets, under the present evidence.

import {causeName} from "./diagnosis.js";
import {button, card, foot, h, link, meter} from "./dom.js";
import {listing, magnitude, percent, scientific} from "./figures.js";
import {loaded, need, pending} from "./jobs.js";
import {go, show} from "./place.js";
import {table} from "./table.js";

const chosen = {target: null, features: false, count: 200};

const labelOf = (name) => loaded.plant.byName.get(name)?.label;
const own = (job, result) => job.result.warnings.filter((text) => !result.warnings.includes(text)).map((text) => h("p", {class: "caution"}, text));

function choose(change) {
  Object.assign(chosen, change);
  dispatchEvent(new Event("redraw"));
}

function targetOf(result) {
  const decided = need("assessment").result.decisions.map(({initiator, target}) => initiator ?? target);
  const names = [...new Set([...decided, ...Object.keys(result.systems), ...loaded.plant.initiators])];
  const target = names.includes(chosen.target) ? chosen.target : names[0];
  const select = h("select", {"data-key": "target", onchange: (event) => choose({target: event.target.value})},
    names.map((name) => h("option", {value: name, selected: name === target}, name)));
  return [target, h("label", {}, "For ", select)];
}

/** The minimal cut sets of a target. `open` is given the one that is clicked. */
export function cutSetTable(result, target, open, count = chosen.count) {
  const job = need("cutsets", {target, count, period: result.worst_period});
  if (!job.result) return pending(job, "the cut sets");
  const sets = job.result.cut_sets;
  const search = Object.values(job.result.systems)[0];
  const words = ({components, initiator}) => components.join(", ") || (initiator ? "The initiator alone" : "It has failed already");
  const ties = ({couplings}) => couplings.map(({name, cause, kind}) => `${name} (${cause ?? kind})`).join("; ");
  const columns = [
    {title: "What has to fail", value: (each) => `${words(each)} ${each.components.map(labelOf).join(" ")}`,
      cell: (each) => [link(words(each), () => open(each), {"data-key": `${each.initiator} ${words(each)}`}), h("small", {}, ties(each))]},
    search?.per_year && {title: "Initiator", value: (each) => each.initiator},
    sets[0]?.frequency != null && {title: "Per year", value: (each) => each.frequency, number: magnitude},
    {title: "Probability", value: (each) => each.probability, number: scientific},
    {title: "If independent", value: (each) => each.independent_probability, number: scientific},
  ];
  const which = search?.total === sets.length ? "all" : `the ${sets.length.toLocaleString("en")} likeliest${search?.total ? ` of ${search.total.toLocaleString("en")}` : ""}`;
  const note = `These are ${which}. They overlap, so they do not add up to the result.`;
  return [own(job, result), table("cut sets", columns.filter(Boolean), sets, {page: 25, note: sets.length > 1 ? note : ""})];
}

export function cutSets(result) {
  const [target, select] = targetOf(result);
  const open = ({initiator, components}) => go([["target", target], ["cut set", initiator, components]]);
  const counts = [200, 2000, 20000].map((count) => h("option", {value: count, selected: count === chosen.count}, count.toLocaleString("en")));
  return card("Minimal cut sets", "whole",
    h("div", {class: "bar"}, select, h("label", {}, "Find the likeliest ", h("select", {"data-key": "count", onchange: (event) => choose({count: Number(event.target.value)})}, counts))),
    cutSetTable(result, target, open));
}

function features(found) {
  const rows = Object.entries(found.features).flatMap(([cause, each]) => Object.entries(each).map(([name, worth]) => ({name, cause, ...worth})));
  const share = (key) => (row) => (row[key] == null ? null : row[key] / (found.probability ?? found.frequency));
  return table("features", [
    {title: "Feature", value: ({name, members}) => `${name} ${members.join(" ")}`,
      cell: ({name, cause, members}) => [link(name, () => show("sharing", {centre: members[0]}), {"data-key": `${cause} ${name}`}), h("small", {}, listing(members))]},
    {title: "Cause", value: ({cause}) => causeName(cause)},
    {title: "Saved if decoupled", value: share("decoupled"), number: percent, help: "Each member keeps the condition, but no longer shares it."},
    {title: "Saved if removed", value: share("removed"), number: percent, help: "The condition never arises."},
  ], rows.sort((a, b) => (b.decoupled ?? Infinity) - (a.decoupled ?? Infinity) || 0));
}

export function importance(result) {
  const [target, select] = targetOf(result);
  const asked = {target, period: result.worst_period};
  const job = need("importance", asked);
  const ranked = job.result && chosen.features && need("importance", {...asked, features: true});
  const measure = (title, key, number, help) => ({title, value: ([, each]) => each[key], number, help});
  const components = job.result && table("importance", [
    {title: "Component", value: ([name]) => `${name} ${labelOf(name) ?? ""}`, cell: ([name, each]) =>
      [link(name, () => go([["target", target], ["component", name]])), h("small", {}, labelOf(name)), meter(each.fussell_vesely)]},
    measure("Probability", "probability", scientific),
    measure("Fussell–Vesely", "fussell_vesely", magnitude, "The share of the risk that a perfect component would save."),
    measure("RAW", "raw", magnitude, "Risk achievement worth: the factor on the risk if it is taken out of service."),
    measure("RAW observed", "raw_observed", magnitude, "The same if it is seen to fail, which casts suspicion on what it shares."),
    measure("RRW", "rrw", magnitude, "Risk reduction worth: the factor that a perfect component saves."),
  ], Object.entries(job.result.components), {page: 25});
  const hasFeatures = job.result && loaded.plant.sharing.some((each) => each.cause);
  return h("div", {class: "cards"},
    card("Importance of the components", "whole", h("div", {class: "bar"}, select), job.result ? [own(job, result), components] : pending(job, "the importance")),
    hasFeatures && card("What is shared", "whole", !ranked
      ? [foot("This takes two solutions for each feature."), button("Rank the features", () => choose({features: true}))]
      : ranked.result ? [own(ranked, result), features(ranked.result)] : pending(ranked, "the ranking")));
}
