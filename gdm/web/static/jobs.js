// Work on the server. All that was asked for under earlier evidence is cancelled and forgotten, so none of it is shown.

import {button, byId, fill, foot, h} from "./dom.js";
import * as evidence from "./evidence.js";

const GONE = "The server does not answer. Start gdm serve again; the evidence is safe in this page's address.";
const TITLES = {
  assessment: "Assessment", context: "Range", unchanged: "Unchanged plant", importance: "Importance", cutsets: "Cut sets",
  gates: "Gates", picture: "Picture", report: "Report",
};
const MOST_KEPT = 60;

/** The plant as the page has loaded it, and as the what-if changes make it. */
export const loaded = {version: null, original: null, plant: null};

const jobs = new Map();
const lasting = new Set();

export async function call(route, options = {}) {
  const response = await fetch(`api/${route}`, options).catch(() => Promise.reject(new Error(GONE)));
  if (!response.ok) throw new Error((await response.json()).error);
  return response;
}

export const post = (route, more = {}) => call(route, {
  method: "POST", headers: {"Content-Type": "application/json"},
  body: JSON.stringify({...evidence.request(), version: loaded.version, ...more}),
});

const isOpen = (job) => job.state === "waiting" || job.state === "running";

async function run(job, more) {
  try {
    let told = await (await post(`jobs/${job.kind}`, more)).json();
    job.id = told.id;
    while (isOpen(told) && isOpen(job)) {
      Object.assign(job, told, {slow: true});
      drawProgress();
      told = await (await call(`jobs/${job.id}`)).json();
    }
    if (isOpen(job)) Object.assign(job, told);
    else if (isOpen(told)) await call(`jobs/${job.id}`, {method: "DELETE"});
  } catch (error) {
    if (isOpen(job)) Object.assign(job, {state: "failed", error: error.message});
  }
  drawProgress();
}

function cancel(job) {
  if (!isOpen(job)) return;
  job.state = "cancelled";
  if (job.id) call(`jobs/${job.id}`, {method: "DELETE"}).catch(() => {});
  drawProgress();
}

/** The job of this kind for the present evidence. It is started if need be, and the page is redrawn when it ends. */
export function need(kind, more = {}) {
  const key = JSON.stringify([kind, more]);
  if (!jobs.has(key)) {
    const job = {kind, key, state: "waiting"};
    jobs.set(key, job);
    run(job, more).then(() => jobs.get(key) === job && dispatchEvent(new Event("redraw")));
    const old = jobs.size > MOST_KEPT && [...jobs.values()].find((each) => each.kind.endsWith("-tree") || each.kind === "gates");
    if (old) jobs.delete(old.key);
  }
  return jobs.get(key);
}

/** A job that goes on when the evidence changes, as a download does. Gives it once it has ended. */
export async function once(kind) {
  const job = {kind, state: "waiting"};
  lasting.add(job);
  await run(job, {});
  lasting.delete(job);
  return job;
}

/** Cancel the other jobs of a kind, whose results nothing is waiting for any more. */
export function dropOthers(job) {
  for (const each of [...jobs.values()].filter((other) => other.kind === job.kind && other !== job && isOpen(other))) {
    cancel(each);
    jobs.delete(each.key);
  }
}

export function forget() {
  jobs.forEach(cancel);
  jobs.clear();
}

/** The assessment of the present evidence, once there is one. */
export const assessed = () => (loaded.plant && need("assessment").result?.assessment) || null;

/** What stands in the place of a result that is not there. */
export function pending(job, what) {
  const again = () => {
    jobs.delete(job.key);
    dispatchEvent(new Event("redraw"));
  };
  if (isOpen(job)) return foot(`Calculating ${what}…`);
  return h("p", {class: "foot"}, job.error ?? `The calculation of ${what} was cancelled.`, " ",
    button("Try again", again, {class: "link", "data-key": `again ${job.kind}`}));
}

function drawProgress() {
  const shown = [...jobs.values(), ...lasting].filter((job) => isOpen(job) && job.slow && TITLES[job.kind]);
  const list = byId("jobs");
  const stop = (job) => {
    cancel(job);
    dispatchEvent(new Event("redraw"));
  };
  for (const job of shown) {  // a row stays the same element, so that a click on its button is not lost to a redraw
    job.row ??= h("li", {}, h("b", {}, TITLES[job.kind]), h("span"), h("progress", {"aria-label": `${TITLES[job.kind]} progress`}),
      button("Cancel", () => stop(job), {"aria-label": `Cancel ${TITLES[job.kind].toLowerCase()}`, "data-key": job.id}));
    job.row.children[1].textContent = job.stage;
    if (job.done == null) job.row.children[2].removeAttribute("value");
    else job.row.children[2].value = job.done;
  }
  if (shown.length !== list.children.length || shown.some((job, index) => list.children[index] !== job.row)) {
    fill(list, shown.map((job) => job.row));
  }
}
