// The record of the event: its findings, its periods, its length and its initiator.

import {button, byId, fill, h, link} from "./dom.js";
import * as evidence from "./evidence.js";
import {magnitude, valueOf} from "./figures.js";
import {assessed, loaded} from "./jobs.js";

const FIELDS = [["event-name", "name"], ["exposure", "exposure"], ["initiator", "initiator"]];

const chips = (period) => evidence.observed(period).map((finding, index) => h("li", {}, evidence.inWords(finding),
  button("×", () => evidence.remove(period, finding), {"aria-label": `Remove: ${evidence.inWords(finding)}`, "data-key": `finding ${period} ${index}`})));

function markHere(period, text) {
  return button(text, () => evidence.choose(period), {"aria-pressed": String(evidence.scope() === period), title: "What you mark on the left goes here."});
}

function figuresOf(index) {
  const own = assessed()?.periods?.[index];
  const state = loaded.plant.end_states.find((name) => own?.end_state_increase?.[name] != null);
  if (state) return `${magnitude(own.end_states[state])} per year, adds ${magnitude(own.end_state_increase[state])}`;
  return Object.values(own?.systems ?? {}).slice(0, 1).map((each) => magnitude(valueOf(each))).join("");
}

function periodRow(period, index) {
  const title = `Period ${index + 1}`;
  return h("li", {},
    markHere(period, evidence.valueIn(period, "name") ?? title),
    h("label", {}, h("input", {
      type: "number", min: 0, step: "any", value: evidence.valueIn(period, "duration"), "aria-label": `${title} hours`, "data-key": `${title} hours`,
      onchange: ({target}) => setTimeout(evidence.set, 0, ["duration"], target.value || "?", period),  // by then Tab has moved the focus
    }), " h"),
    h("ul", {class: "chips"}, chips(period)),
    h("span", {class: "foot", "data-period": index}),
    link("Remove", () => evidence.removePeriod(period), {"aria-label": `Remove ${title.toLowerCase()}`, "data-key": `remove ${title}`}));
}

export function drawFigures() {
  for (const cell of document.querySelectorAll("[data-period]")) cell.textContent = figuresOf(Number(cell.dataset.period));
}

export function draw() {
  const periods = evidence.periods();
  const {initiators} = loaded.plant;
  fill(byId("findings"), periods.length > 0 && h("li", {class: "scope"}, markHere(null, "Throughout")), chips(null));
  fill(byId("periods"), periods.map(periodRow));
  byId("hint").hidden = evidence.observed(null).length > 0 || periods.length > 0;
  byId("clear").hidden = !evidence.request().findings.length;
  byId("exposure").closest("label").hidden = !initiators.length || periods.length > 0;
  byId("initiator").closest("label").hidden = !initiators.length;
  byId("marking").hidden = !periods.length;
  byId("marking").textContent = evidence.scope() ? `Marks go to period ${periods.indexOf(evidence.scope()) + 1}.` : "Marks hold throughout the event.";
  if (byId("initiator").length !== initiators.length + 1 || initiators.some((name, index) => byId("initiator")[index + 1].value !== name)) {
    fill(byId("initiator"), h("option", {value: ""}, "None"), initiators.map((name) => h("option", {value: name}, name)));
  }
  for (const [id, key] of FIELDS) byId(id).value = evidence.valueIn(null, key) ?? "";
  byId("bands").value = evidence.bands().join(", ");
}

byId("clear").addEventListener("click", () => {
  evidence.replace(evidence.all().filter(([kind]) => kind === "change" || kind === "bands"));
  byId("search").focus();
});
byId("add-period").addEventListener("click", evidence.addPeriod);
byId("bands").addEventListener("change", ({target}) => evidence.setBands(target.value.split(/[\s,;]+/).filter(Boolean)));
for (const [id, key] of FIELDS) byId(id).addEventListener("change", ({target}) => evidence.set([key], target.value.trim(), null));
