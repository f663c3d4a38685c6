// Talking to the server: the answer to the latest evidence, the files, and edits of the plant.

import {byId, fill, h, tell} from "./dom.js";
import * as entries from "./entries.js";
import * as evidence from "./evidence.js";
import * as result from "./result.js";

const POLL = 700;
const GONE = "The server does not answer. Start gdm serve again; the evidence is safe in this page's address.";

let version = null;
let asking = new AbortController();
let drawing = new AbortController();

async function call(route, options = {}) {
  const response = await fetch(`api/${route}`, options).catch(() => Promise.reject(new Error(GONE)));
  if (!response.ok) throw new Error((await response.json()).error);
  return response;
}

const post = (route, signal) =>
  call(route, {method: "POST", headers: {"Content-Type": "application/json"}, body: JSON.stringify(evidence.request()), signal});

/** Newer evidence abandons the request before it, so a slow answer is never shown over a newer one. */
async function assess() {
  asking.abort();
  drawing.abort();
  const {signal} = asking = new AbortController();
  byId("result").setAttribute("aria-busy", "true");
  byId("picture").setAttribute("aria-busy", "true");
  let answer = null;
  let refusal = null;
  try {
    answer = await (await post("assessment", signal)).json();
  } catch (error) {
    refusal = error.message;
  }
  if (signal.aborted) return;
  result.showAnswer(answer, refusal);
  entries.showAnswer(answer);
  byId("result").setAttribute("aria-busy", "false");
  drawPicture();
}

async function drawPicture() {
  const picture = byId("picture");
  drawing.abort();
  if (picture.hidden) return;
  const {signal} = drawing = new AbortController();
  let content;
  try {
    const src = URL.createObjectURL(await (await post("picture", signal)).blob());
    const alt = "Features, components and gates, shaded by their probability. The diagnosis gives the same in tables.";
    content = h("img", {src, alt});
  } catch (error) {
    content = h("p", {class: "foot"}, `There is no picture. ${error.message}`);
  }
  if (signal.aborted) return;
  URL.revokeObjectURL(picture.querySelector("img")?.src ?? "");
  fill(picture, content);
  picture.setAttribute("aria-busy", "false");
}

function view(name) {
  for (const each of ["diagnosis", "picture"]) {
    byId(each).hidden = each !== name;
    byId(`view-${each}`).setAttribute("aria-pressed", each === name);
  }
  fill(byId("picture"), h("p", {class: "foot"}, "Drawing…"));
  drawPicture();
}

function notify(title, message) {
  tell(byId("notice"), title, message, h("button", {type: "button", onclick: () => notify("", "")}, "Dismiss"));
}

function downloads(id, route, file) {
  const button = byId(id);
  const text = button.textContent;
  button.addEventListener("click", async () => {
    if (button.getAttribute("aria-busy") === "true") return;
    button.setAttribute("aria-busy", "true");
    button.textContent = "Preparing…";
    notify("", "");
    try {
      const href = URL.createObjectURL(await (await post(route)).blob());
      h("a", {href, download: file}).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    } catch (error) {
      notify(`${file} was not written.`, error.message);
    }
    button.setAttribute("aria-busy", "false");
    button.textContent = text;
  });
}

async function openEvent({target}) {
  const [file] = target.files;
  try {
    const {findings, warnings} = await (await call("findings", {method: "POST", body: file})).json();
    evidence.replace(findings);
    notify(`${file.name} was opened with a warning.`, warnings.join("\n"));
  } catch (error) {
    notify(`${file.name} was not opened.`, error.message);
  }
  target.value = "";
}

function showPlant(plant) {
  version = plant.version;
  document.title = `${plant.name} · GDM`;
  byId("plant-name").textContent = plant.name;
  byId("plant-source").textContent = byId("plant-source").title = plant.source;
  entries.showPlant(plant);
  result.showPlant(plant);
  assess();
}

async function follow() {
  try {
    const status = await (await call("status")).json();
    tell(byId("plant-error"), "The plant file has an error. The figures are those of its last good state.", status.error);
    if (status.version !== version) showPlant(await (await call("plant")).json());
  } catch (error) {
    tell(byId("plant-error"), "Not connected.", error.message);
    version = null;
  }
  setTimeout(follow, POLL);
}

function changed() {
  assess();
  entries.draw();
  result.showEvidence();
}

addEventListener("evidence", changed);
addEventListener("popstate", changed);
addEventListener("keydown", (event) => {
  if (event.key === "/" && !event.target.matches("input")) {
    event.preventDefault();
    byId("search").focus();
    byId("search").select();
  }
});
byId("skip").addEventListener("click", () => byId("result").focus());
byId("open-event").addEventListener("click", () => byId("event-file").click());
byId("event-file").addEventListener("change", openEvent);
byId("view-diagnosis").addEventListener("click", () => view("diagnosis"));
byId("view-picture").addEventListener("click", () => view("picture"));
downloads("download-event", "event", "event.yaml");
downloads("download-report", "report", "report.html");
follow();
