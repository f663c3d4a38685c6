// Files that leave the page, and those that are opened in it.

import {button, byId, h, tell} from "./dom.js";
import * as evidence from "./evidence.js";
import {call, once, post} from "./jobs.js";

function notify(title, message) {
  tell(byId("notice"), title, message, button("Dismiss", () => notify("", "")));
}

async function report() {
  const job = await once("report");
  if (job.error) throw new Error(job.error);
  return job.result && new Blob([job.result.html], {type: "text/html"});
}

export async function download(route, file) {
  notify("", "");
  try {
    const blob = await (route === "report" ? report() : (await post(route)).blob());
    if (!blob) return;
    const href = URL.createObjectURL(blob);
    h("a", {href, download: file}).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  } catch (error) {
    notify(`${file} was not written.`, error.message);
  }
}

async function open({target}) {
  const [file] = target.files;
  try {
    const {findings, changes, bands, warnings} = await (await call("findings", {method: "POST", body: file})).json();
    evidence.replace([...findings, ...changes.map((text) => ["change", text]), ...(bands.length ? [["bands", ...bands.map((limit) => limit.toExponential())]] : [])]);
    notify(`${file.name} was opened with a warning.`, warnings.join("\n"));
  } catch (error) {
    notify(`${file.name} was not opened.`, error.message);
  }
  target.value = "";
}

byId("open-event").addEventListener("click", () => byId("event-file").click());
byId("event-file").addEventListener("change", open);
for (const [id, route, file] of [["save", "saved", "assessment.yaml"], ["download-event", "event", "event.yaml"], ["download-report", "report", "report.html"]]) {
  byId(id).addEventListener("click", async ({target}) => {
    if (target.getAttribute("aria-busy") === "true") return;
    target.setAttribute("aria-busy", "true");
    await download(route, file);
    target.setAttribute("aria-busy", "false");
  });
}
