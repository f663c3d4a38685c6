// The list in which findings are marked: components and their causes, shared conditions and influences.

import {endangered as atRisk} from "./diagnosis.js";
import {byId, fill, h} from "./dom.js";
import * as evidence from "./evidence.js";
import {scientific} from "./figures.js";

const PAGE = 60;
const STATES = [
  ["failed", "Failed", "Observed failed. It casts suspicion on all that the component shares."],
  ["degraded", "Degraded", "Counts as failed with a weight from 0 to 1."],
  ["out_of_service", "Out of service", "Made unavailable. Nothing is inferred from it."],
  ["tested", "Tested", "Passed a test, and may still fail."],
  ["working", "Working", "Known to succeed in this mission."],
];
const PRESENCE = [
  ["present", "Present", "The condition was found."],
  ["absent", "Absent", "The condition was ruled out."],
];
const RESPONSIBLE = ["responsible", "Responsible", "The condition was found, and is what failed the component."];

let plant = {components: [], features: [], influences: []};
let answer = null;
let probabilities = new Map();
let endangered = new Map();
let listing = "components";
let most = PAGE;
const opened = new Map();

function choice(keys, [word, title, help], on, act) {
  return h("button", {
    type: "button", class: word, title: help, "aria-pressed": String(on), "aria-label": `${keys.join(" ")} ${title.toLowerCase()}`,
    "data-key": JSON.stringify([...keys, word]), onclick: act,
  }, title);
}

function choices(keys, words) {
  const now = evidence.value(...keys);
  return words.map((each) => choice(keys.slice(1), each, now === each[0], () => evidence.set(keys, now !== each[0] && each[0])));
}

/** An empty or unreadable entry is passed on as "?", which the server refuses: the result never ignores it. */
function numberInput(label, value, limits, act) {
  return h("input", {
    type: "number", min: 0, step: "any", ...limits, value, "aria-label": label, "data-key": label,
    onchange: ({target}) => setTimeout(act, 0, target.value || "?"),  // by then Tab has moved the focus
  });
}

function causeRow(component, cause) {
  const keys = ["causes", component.name, cause.name];
  const odds = evidence.value(...keys)?.includes("/") && evidence.value(...keys).split("/");
  const side = (index, word) => numberInput(`${component.name} ${cause.name} odds ${word}`, odds[index], {}, (text) =>
    evidence.set(keys, (index ? [odds[0], text] : [text, odds[1]]).join("/")));
  return h("li", {},
    h("span", {class: "what"}, cause.label ?? cause.name, h("small", {}, [cause.label && cause.name, cause.feature].filter(Boolean).join(" · "))),
    h("span", {class: "choices"},
      choices(keys, [...PRESENCE, RESPONSIBLE]),
      choice(keys.slice(1), ["odds", "At odds", "The signs are uncertain: give odds for and against."], Boolean(odds), () =>
        evidence.set(keys, !odds && "50/50"))),
    odds && h("span", {class: "numbers"}, "The signs favour its presence by", side(0, "for"), "to", side(1, "against")));
}

const isOpen = (name) => opened.get(name) ?? ["failed", "degraded", "causes"].some((kind) => evidence.has(kind, name));

function componentRow(component) {
  const {name} = component;
  const open = isOpen(name) && component.causes.length > 0;
  const about = [component.type, component.label].filter(Boolean).join(" · ");
  const title = [h("b", {}, name), h("small", {title: about}, h("span", {"data-probability": name}), about)];
  const mark = (kind) => {
    if (kind === "failed" || kind === "degraded") opened.delete(name);
    evidence.toggle(kind, name, ...(kind === "degraded" ? ["0.5"] : []));
  };
  return h("li", {class: "entry"},
    component.causes.length
      ? h("button", {
        type: "button", class: "what opens", "aria-expanded": String(open), "aria-label": `${name} causes`,
        "data-key": `open ${name}`, onclick: () => { opened.set(name, !open); draw(); },
      }, title)
      : h("span", {class: "what plain"}, title),
    h("span", {class: "choices"}, STATES.map((each) => choice([name], each, evidence.has(each[0], name), () => mark(each[0])))),
    evidence.has("degraded", name) && h("span", {class: "numbers"}, "Counts as failed with weight",
      numberInput(`${name} weight`, evidence.value("degraded", name), {max: 1}, (text) => evidence.set(["degraded", name], text))),
    open && h("ul", {class: "causes"}, component.causes.map((cause) => causeRow(component, cause))));
}

function sharedRow({name, about, keys}) {
  return h("li", {class: "entry"},
    h("span", {class: "what plain"}, h("b", {}, name), h("small", {title: about}, about)),
    h("span", {class: "choices"}, choices(keys, PRESENCE)));
}

function sharedEntries() {
  return [
    ...plant.influences.map(({name, label}) => ({name, about: label ?? "Site-wide influence", keys: ["influences", name]})),
    ...plant.features.map(({name, cause, label, members}) => ({name, about: `${label} · ${members.join(", ")}`, keys: ["shared", cause, name]})),
  ];
}

function matching() {
  const words = byId("search").value.toLowerCase().split(/\s+/).filter(Boolean);
  const found = (...texts) => words.every((word) => texts.some((text) => text?.toLowerCase().includes(word)));
  if (listing === "shared") return sharedEntries().filter((each) => found(each.name, each.about));
  const filter = byId("filter").value;
  const marked = new Set(evidence.observed().filter(([kind]) => !["shared", "influences"].includes(kind)).map(([, name]) => name));
  const kept = plant.components.filter((each) =>
    found(each.name, each.label, each.type, ...each.causes.map((cause) => cause.feature))
    && (filter === "all" || filter === `type ${each.type}` || marked.has(each.name) && !filter.startsWith("type ")
      || filter === "endangered" && endangered.has(each.name)));
  const rank = ({name}) => name.toLowerCase() === words.join(" ") ? -2 : filter === "endangered" ? endangered.get(name) ?? -1 : 0;
  return kept.sort((first, second) => rank(first) - rank(second));
}

export function draw() {
  const entries = matching();
  const total = listing === "shared" ? plant.features.length + plant.influences.length : plant.components.length;
  fill(byId("entries"), entries.slice(0, most).map(listing === "shared" ? sharedRow : componentRow));
  const shown = Math.min(most, entries.length);
  byId("count").textContent = shown === total ? "" : !shown ? "Nothing matches."
    : `${shown} of ${entries.length > most && entries.length < total ? `${entries.length} matches` : total} shown.`;
  byId("more").hidden = entries.length <= most;
  drawProbabilities();
}

function drawProbabilities() {
  for (const cell of document.querySelectorAll("[data-probability]")) {
    cell.textContent = probabilities.get(cell.dataset.probability) ?? "";
    cell.classList.toggle("raised", endangered.has(cell.dataset.probability));
  }
}

function list(what) {
  listing = what;
  most = PAGE;
  for (const each of ["components", "shared"]) byId(`list-${each}`).setAttribute("aria-pressed", each === what);
  byId("filter").hidden = what === "shared";
  draw();
}

export function showPlant(outline) {
  plant = outline;
  const types = [...new Set(plant.components.map((each) => each.type).filter(Boolean))].sort();
  const options = [["all", "All"], ["marked", "Marked"], ["endangered", "Marked or at risk"], ...types.map((type) => [`type ${type}`, type])];
  const chosen = byId("filter").value;
  fill(byId("filter"), options.map(([value, text]) => h("option", {value, selected: value === chosen}, text)));
  byId("list-shared").hidden = !plant.features.length && !plant.influences.length;
  list(byId("list-shared").hidden ? "components" : listing);
}

/** With no result, no component shows a probability. Nor does one whose pressed button says it all. */
export function showAnswer(result) {
  if (result === answer) return;
  answer = result;
  const open = Object.entries(result?.components ?? {}).filter(([, each]) => !each.status || ![0, 1].includes(each.probability));
  probabilities = new Map(open.map(([name, each]) => [name, scientific(each.probability)]));
  endangered = new Map(result ? atRisk(result).map(([name], rank) => [name, rank]) : []);
  if (byId("filter").value === "endangered") draw();
  else drawProbabilities();
}

/** Bring a component into view, and put the keyboard on it. */
export function reveal(name) {
  if (byId("inputs").hidden) byId("widen").click();
  byId("filter").value = "all";
  byId("search").value = plant.components.length > PAGE ? name : "";
  list("components");
  [...document.querySelectorAll("[data-probability]")].find((cell) => cell.dataset.probability === name)
    ?.closest("li").querySelector("button").focus();
}

byId("search").addEventListener("input", () => list(listing));
byId("search").addEventListener("keydown", ({key}) => key === "ArrowDown" && byId("entries").querySelector("button")?.focus());
byId("filter").addEventListener("change", () => list(listing));
byId("list-components").addEventListener("click", () => list("components"));
byId("list-shared").addEventListener("click", () => list("shared"));
byId("more").addEventListener("click", () => {
  most += PAGE;
  draw();
  byId("entries").children[most - PAGE].querySelector("button").focus();
});
byId("entries").addEventListener("keydown", (event) => {
  if (event.target.tagName !== "BUTTON" || !event.key.startsWith("Arrow") || event.altKey) return;
  const buttons = (row) => [...row.querySelectorAll(":scope > button, :scope > .choices > button")];
  const rows = [...byId("entries").querySelectorAll("li")];
  const row = event.target.closest("li");
  const [down, right] = {ArrowDown: [1, 0], ArrowUp: [-1, 0], ArrowRight: [0, 1], ArrowLeft: [0, -1]}[event.key];
  const next = rows[rows.indexOf(row) + down];
  const fromEnd = buttons(row).reverse().indexOf(event.target) - right;
  if (next) buttons(next).reverse()[Math.max(0, Math.min(fromEnd, buttons(next).length - 1))].focus();
  else if (down < 0) byId("search").focus();
  event.preventDefault();
});
