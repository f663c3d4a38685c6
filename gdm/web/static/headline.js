// The figure to decide on, and what stands beside it.

import {byId, fill, h, link, tell} from "./dom.js";
import * as evidence from "./evidence.js";
import {between, factor, magnitude, scientific} from "./figures.js";
import {loaded, need, pending} from "./jobs.js";
import {go} from "./place.js";

const CORE_DAMAGE = {conditional: "CCDP", increase: "ΔCDP", frequency: "CDF"};
const OTHER = {conditional: "Probability of", increase: "Increase in the probability of", frequency: "Frequency of"};
const ENGINES = {network: "the pgmpy network", diagram: "the decision diagram"};
const FIRST = 3;

let unfolded = false;

export function measureOf({kind, target, averaged, sil}) {
  if (kind === "probability") return sil != null ? "PFDavg," : averaged ? "Average probability of" : "Probability of";
  return loaded.plant.core_damage.includes(target) ? `${CORE_DAMAGE[kind]},` : OTHER[kind];
}

export const unitOf = ({kind, initiator, exposure}) =>
  ({conditional: ` after ${initiator}`, increase: ` over ${+exposure?.toPrecision(6)} h`, frequency: " per year"})[kind] ?? "";

export const figureOf = ({kind, value, interval, bounds}) =>
  (interval ? "≈ " : bounds ? "≤ " : "") + (kind === "frequency" ? magnitude : scientific)(value);

function bandOf({band, sil}) {
  if (!band) return sil != null && h("p", {class: "band"}, sil ? `SIL ${sil} band` : "Below SIL 1");
  const [low, high] = [band.low, band.high].map((limit) => magnitude(limit).replace(".00e", "e"));
  const words = !low ? `below ${high}` : !high ? `${low} or above` : `${low} to ${high}`;
  return h("p", {class: `band ${band.colour ?? ""}`}, `${band.colour ? band.colour[0].toUpperCase() + band.colour.slice(1) : "Band"}: ${words}`);
}

function contextOf(job) {
  const waiting = job.state === "failed" || job.state === "cancelled" ? "not known" : "…";
  const found = job.result;
  const conventional = !found ? waiting : found.conventional == null ? "not possible" : magnitude(found.conventional);
  const causes = Object.keys(loaded.plant.causes).length > 0;
  return [
    [found?.conventional_model === "beta" ? "Beta factor model" : "Conventional model", conventional,
      found?.conventional_refused ?? (causes ? `The ${found?.conventional_model ?? "alpha"} factor model, from the same data.` : "The plant has no causes, so this is the conventional model.")],
    ["Judged range", found ? between(found.judged_range) ?? "none judged" : waiting, "From the lowest to the highest figure that the strengths and reaches allow."],
  ];
}

function system(decision, place, isAssessed) {
  const same = (other) => other.kind === decision.kind && other.target === decision.target;
  const unchanged = evidence.changes().length > 0 && (need("unchanged").result?.decisions.find(same) ?? {});
  const beside = [
    ["95% interval", between(decision.interval)],
    ["Certain bounds", between(decision.bounds)],
    ["Baseline", (isAssessed || !place) && magnitude(decision.baseline), "The same figure without the findings."],
    ["Change", isAssessed && factor(decision.ratio)],
    ["Peak", magnitude(decision.peak)],
    ["Without credit for success", magnitude(decision.without_credit)],
    ["Without the what-if", unchanged && (magnitude(unchanged.value) || "…")],
    ...(place ? [] : contextOf(need("context"))),
  ];
  return h("div", {class: place ? "system further" : "system"},
    h("div", {},
      h("h2", {}, `${measureOf(decision)} `, link(decision.target, () => go([["target", decision.target]]), {"data-key": `headline ${place}`, title: "Follow it down"}),
        unitOf(decision), isAssessed && ", given the evidence"),
      h("div", {class: "figure"}, h("p", {class: "probability", "data-top": decision.target, title: decision.value}, figureOf(decision)), bandOf(decision))),
    h("dl", {}, beside.filter(([, figure]) => figure).map(([title, figure, help]) => h("div", {title: help}, h("dt", {}, title), h("dd", {}, figure)))));
}

function method({engine, seed, averaging, period}, exact) {
  const solved = exact ? `Exact, by ${ENGINES[engine] ?? "the decision diagram"}.` : `NOT EXACT: sampled or bounded, with seed ${seed}.`;
  const averaged = averaging && `Averaged over ${averaging.over === "mission" ? "the mission" : "the test cycle"}.`;
  return [solved, averaged, period && `The details are of the worst period, ${period}.`].filter(Boolean).join(" ");
}

export function draw() {
  const job = need("assessment");
  const {decisions = [], assessment} = job.result ?? {};
  const shown = unfolded ? decisions : decisions.slice(0, FIRST);
  const flip = () => {
    unfolded = !unfolded;
    draw();
  };
  tell(byId("refusal"), "There is no result.", job.error);
  byId("result").setAttribute("aria-busy", String(job.state === "waiting" || job.state === "running"));
  fill(byId("systems"), shown.map((each, place) => system(each, place, assessment.evidence.length > 0 || Boolean(assessment.periods))),
    !assessment && !job.error && h("div", {class: "waiting"}, pending(job, "the result")),
    decisions.length > FIRST && link(unfolded ? "Show fewer" : `Show all ${decisions.length} results`, flip, {"data-key": "all results"}));
  const exact = decisions.every((each) => !each.interval && !each.bounds);
  byId("method").textContent = assessment ? method(assessment, exact) : "";
  byId("method").classList.toggle("sampled", !exact);
  const warnings = assessment ? [...assessment.warnings, ...(decisions.length && need("context").result?.warnings || [])] : [];
  fill(byId("warnings"), warnings.map((text) => h("li", {}, h("span", {}, h("b", {}, "Warning: "), text))));
  byId("warnings").hidden = !warnings.length;
}
