// The right-hand side: the answer, the evidence and the diagnosis.

import {byId, fill, h, tell} from "./dom.js";
import {reveal} from "./entries.js";
import * as evidence from "./evidence.js";

const ROWS = 8;
const unfolded = new Set();
let latest = null;

function table(columns, numeric, rows) {
  const aligned = (tag, cells) => h("tr", {}, cells.map((cell, index) => h(tag, {class: numeric[index] && "number"}, cell)));
  return h("table", {}, h("thead", {}, aligned("th", columns)), h("tbody", {}, rows.map((row) => aligned("td", row))));
}

const card = (title, width, ...children) => h("section", {class: `card ${width}`, "aria-label": title}, h("h2", {}, title), ...children);
const foot = (text) => text && h("p", {class: "foot"}, text);

/** A table that shows its first rows, and the rest on request. */
function folded(title, columns, numeric, items, cells = (row) => row) {
  const open = unfolded.has(title);
  const flip = () => {
    unfolded[open ? "delete" : "add"](title);
    drawDiagnosis();
  };
  return [
    table(columns, numeric, (open ? items : items.slice(0, ROWS)).map(cells)),
    items.length > ROWS && h("button", {type: "button", class: "link", "data-key": `fold ${title}`, onclick: flip},
      open ? `Show the first ${ROWS}` : `Show all ${items.length}`),
  ];
}

function causes(answer) {
  const tables = answer.causes.map(({name, status, rows}) => rows.length
    ? table([`${name}, ${status}`, "Responsible", "Present"], [false, true, true], rows.map((row) =>
      [[row.cause, h("meter", {value: row.share, "aria-hidden": "true"})], row.responsible, row.present]))
    : foot(`The plant gives ${name} no causes.`));
  return card("Likely causes", "half", tables,
    foot(answer.more_suspects.length && `Not shown: ${answer.more_suspects.join(", ")}.`),
    foot(tables.length ? "Responsible: it failed the component. Present: the condition is there. Neither need sum to 100%."
      : "Mark a component failed or degraded to see what is likely to have caused it."));
}

function endangered(answer) {
  const title = "Components at greater risk";
  const cells = ({name, now, change, through}) =>
    [[h("button", {type: "button", class: "link", onclick: () => reveal(name)}, name), h("small", {}, through)], now, change];
  return card(title, "half", answer.endangered.length
    ? folded(title, ["Component, and through what", "Now", "Change"], [false, true, true], answer.endangered, cells)
    : foot(answer.assessed ? "This evidence raises the risk of no other component." : "Those that share something with a failed component will be listed here."));
}

function drawDiagnosis() {
  fill(byId("diagnosis"), latest && [
    ...(latest.diagnosed ? [causes(latest), endangered(latest)] : [card("No diagnosis", "whole", foot("The warning above says why."))]),
    ...latest.tables.map(({title, columns, numeric, rows, note}) => card(title, "whole", folded(title, columns, numeric, rows), foot(note))),
  ]);
}

function system({name, value, text, beside, measure, unit}, assessed) {
  return h("div", {class: "system"},
    h("div", {}, h("h2", {}, `${measure} `, h("b", {}, name), unit, assessed && ", given the evidence"),
      h("p", {class: "probability", "data-top": name, title: value}, text)),
    h("dl", {}, beside.map(([title, figure]) => h("div", {}, h("dt", {}, title), h("dd", {}, figure)))));
}

/** Show an answer, or a refusal in place of all figures. */
export function showAnswer(answer, refusal) {
  latest = answer;
  tell(byId("refusal"), "There is no result.", refusal);
  fill(byId("systems"), answer?.systems.map((each) => system(each, answer.assessed)));
  byId("headline").classList.toggle("many", answer?.systems.length > 2);
  byId("method").textContent = answer?.method ?? "";
  byId("method").classList.toggle("sampled", answer?.exact === false);
  fill(byId("warnings"), answer?.warnings.map((text) => h("li", {}, h("b", {}, "Warning: "), text)));
  drawDiagnosis();
}

export function showEvidence() {
  const findings = evidence.observed();
  const chip = (finding, index) => h("li", {}, evidence.inWords(finding), h("button", {
    type: "button", "aria-label": `Remove: ${evidence.inWords(finding)}`, "data-key": `finding ${index}`,
    onclick: () => evidence.remove(finding),
  }, "×"));
  fill(byId("findings"), findings.map(chip));
  byId("hint").hidden = findings.length > 0;
  byId("clear").hidden = !evidence.all().length;
  for (const [id, key] of [["event-name", "name"], ["exposure", "exposure"], ["initiator", "initiator"]]) {
    byId(id).value = evidence.value(key) ?? "";
  }
}

export function showPlant(plant) {
  byId("tree-options").hidden = !plant.initiators.length;
  fill(byId("initiator"), h("option", {value: ""}, "None"), plant.initiators.map((name) => h("option", {value: name}, name)));
  showEvidence();
}

byId("clear").addEventListener("click", () => {
  evidence.replace([]);
  byId("search").focus();
});
for (const [id, key] of [["event-name", "name"], ["exposure", "exposure"], ["initiator", "initiator"]]) {
  byId(id).addEventListener("change", ({target}) => evidence.set([key], target.value.trim()));
}
