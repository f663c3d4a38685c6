// The page as a whole: loading the plant, following its files, and drawing the view that is open.

import {diagnosis} from "./diagnosis.js";
import {button, byId, card, fill, h, tell} from "./dom.js";
import "./downloads.js";
import * as entries from "./entries.js";
import * as evidence from "./evidence.js";
import {follow} from "./follow.js";
import * as headline from "./headline.js";
import {assessed, call, forget, loaded, need, pending} from "./jobs.js";
import {place, show} from "./place.js";
import {cutSets, importance} from "./rankings.js";
import * as record from "./record.js";
import {sharing} from "./sharing.js";
import {trees} from "./trees.js";
import {whatIf} from "./what-if.js";

const POLL = 700;

function picture(result) {
  const job = need("picture", {period: result.worst_period});
  const alt = "Features, components and gates, shaded by their probability. The diagnosis gives the same in tables.";
  return h("div", {id: "picture", class: "card"},
    job.result ? h("img", {src: `data:image/svg+xml,${encodeURIComponent(job.result.svg)}`, alt}) : pending(job, "the picture"));
}

const VIEWS = {
  diagnosis: ["Diagnosis", diagnosis], follow: ["Follow down", follow], trees: ["Trees", trees, true], sharing: ["Sharing", sharing],
  importance: ["Importance", importance], cutsets: ["Cut sets", cutSets], "what-if": ["What if", whatIf, true], picture: ["Picture", picture],
};

function drawView() {
  const [title, draw, always] = VIEWS[place.view];
  const result = assessed();
  const waiting = () => card(title, "whole", need("assessment").error ? "There is no result to show." : pending(need("assessment"), "the result"));
  for (const each of byId("views").children) each.setAttribute("aria-pressed", each.dataset.view === place.view);
  fill(byId("view"), result || always ? draw(result) : waiting());
}

function usePlant(plant) {
  if (loaded.plant === plant) return;
  plant.byName ??= new Map(plant.components.map((each) => [each.name, each]));
  loaded.plant = plant;
  fill(byId("component-names"), plant.components.map(({name}) => h("option", {value: name})));
  entries.showPlant(plant);
}

function redraw() {
  if (!loaded.original) return;
  const changes = evidence.changes();
  usePlant(changes.length ? need("outline").result ?? loaded.plant : loaded.original);
  headline.draw();
  record.drawFigures();
  entries.showAnswer(assessed());
  byId("changed").hidden = !changes.length;
  byId("changed").textContent = `What-if: ${changes.length} change${changes.length > 1 ? "s" : ""}`;
  drawView();
}

function drawEvidence() {
  if (!loaded.original) return;
  entries.draw();
  record.draw();
  redraw();
}

async function load() {
  const plant = await (await call("plant")).json();
  forget();
  Object.assign(loaded, {version: plant.version, original: plant});
  Object.assign(place, {trail: [], tree: null});
  document.title = `${plant.name} · GDM`;
  byId("plant-name").textContent = plant.name;
  byId("plant-source").textContent = byId("plant-source").title = plant.source;
  byId("plant-changed").hidden = true;
  usePlant(plant);
  drawEvidence();
}

async function watch() {
  try {
    if (!loaded.version) await load();
    const status = await (await call("status")).json();
    tell(byId("plant-error"), "The plant file has an error. The figures are those of its last good state.", status.error);
    byId("plant-changed").hidden = status.version === loaded.version;
  } catch (error) {
    tell(byId("plant-error"), "Not connected.", error.message);
  }
  setTimeout(watch, POLL);
}

function changed() {
  forget();
  drawEvidence();
}

addEventListener("evidence", changed);
addEventListener("popstate", changed);
addEventListener("scope", drawEvidence);
addEventListener("redraw", redraw);
addEventListener("moved", () => {
  const fromTab = byId("views").contains(document.activeElement);
  drawView();
  if (!fromTab && !byId("view").contains(document.activeElement)) byId("view").focus({preventScroll: true});
  const [view, result] = [byId("views"), byId("result")].map((each) => each.getBoundingClientRect());
  if (view.top < result.top + 1 || view.top > result.top + result.height / 3) byId("views-start").scrollIntoView({block: "start"});
});
addEventListener("keydown", (event) => {
  if (event.key === "/" && !event.target.matches("input")) {
    event.preventDefault();
    byId("search").focus();
    byId("search").select();
  }
});
fill(byId("views"), Object.entries(VIEWS).map(([view, [title]]) => button(title, () => loaded.plant && show(view), {"data-view": view})));
byId("skip").addEventListener("click", () => byId("result").focus());
byId("changed").addEventListener("click", () => show("what-if"));
byId("reload").addEventListener("click", () => load().catch((error) => tell(byId("plant-error"), "Not connected.", error.message)));
byId("widen").addEventListener("click", ({target}) => {
  byId("inputs").hidden = !byId("inputs").hidden;
  target.textContent = byId("inputs").hidden ? "Show the list" : "Hide the list";
});
watch();
