// The assessment in hand, which lives in the address: #failed=P1&causes=P1:MH:present.
// A finding is the keys of the event file that lead to a value, and that value. One that holds in a single period starts
// with "period" and its number. What-if changes and the bands of significance stand in the address too.

export const STATES = ["failed", "degraded", "out_of_service", "working"];
const WORDS = ["name", "label", "description", "source", "exposure", "initiator", "duration"];
const APART = ["change", "bands"];

const encode = (part) => encodeURIComponent(part.toWellFormed?.() ?? part);
const begins = (finding, keys) => keys.every((key, index) => finding[index] === key);

function decode(part) {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;  // the server then names it in its refusal
  }
}

let parsed = {hash: "", findings: []};
let chosen = null;

export function all() {
  if (parsed.hash !== location.hash) {
    const findings = location.hash.slice(1).split("&").filter(Boolean).map((text) => {
      const [kind, ...rest] = text.split("=");
      return [kind, ...rest.join("=").split(":")].map(decode);
    });
    parsed = {hash: location.hash, findings};
  }
  return parsed.findings;
}

/** Each change is a step in the browser's history, so Back undoes it. */
export function replace(findings) {
  const hash = findings.map(([kind, ...parts]) => `${encode(kind)}=${parts.map(encode).join(":")}`).join("&");
  if (hash === location.hash.slice(1)) return;
  history.pushState(null, "", hash ? `#${hash}` : location.pathname);
  dispatchEvent(new Event("evidence"));
}

/** The numbers of the periods, as text. */
export const periods = () => [...new Set(all().filter(([kind]) => kind === "period").map(([, number]) => number))].sort((a, b) => a - b);

/** The period that marks go to, or null for the whole event. */
export const scope = () => (periods().includes(chosen) ? chosen : null);

export function choose(period) {
  chosen = period;
  dispatchEvent(new Event("scope"));
}

const prefixOf = (period) => (period ? ["period", period] : []);
const isIn = (period) => (finding) => (period ? begins(finding, prefixOf(period)) : !["period", ...APART].includes(finding[0]));
const within = (period) => all().filter(isIn(period)).map((finding) => finding.slice(period ? 2 : 0));

function replaceWithin(period, findings) {
  replace([...all().filter((each) => !isIn(period)(each)), ...findings.map((each) => [...prefixOf(period), ...each])]);
}

export const has = (...keys) => within(scope()).some((finding) => begins(finding, keys));
export const valueIn = (period, ...keys) => within(period).find((finding) => begins(finding, keys))?.[keys.length];
export const value = (...keys) => valueIn(scope(), ...keys);
export const observed = (period = scope()) => within(period).filter(([kind]) => !WORDS.includes(kind));
export const remove = (period, finding) => replaceWithin(period, within(period).filter((each) => !begins(each, finding)));

/** Give the finding under these keys a value, or with none remove it. */
export function set(keys, word, period = scope()) {
  let rest = within(period).filter((finding) => !begins(finding, keys));
  if (keys[0] === "causes" && word === "responsible" && !has("failed", keys[1])) {
    rest = [...withoutState(rest, keys[1]), ["failed", keys[1]]];
  }
  replaceWithin(period, word ? [...rest, [...keys, word]] : rest);
}

const withoutState = (findings, name) => findings.filter(([kind, of]) => of !== name || !STATES.includes(kind));

/** A component has one state at most, and may be tested besides. Only a failed one has a responsible cause. */
export function toggle(kind, name, ...more) {
  const on = !has(kind, name);
  const rest = kind === "tested"
    ? within(scope()).filter((finding) => !begins(finding, [kind, name]))
    : withoutState(within(scope()), name).filter((finding) =>
      (on && kind === "failed") || !(begins(finding, ["causes", name]) && finding[3] === "responsible"));
  replaceWithin(scope(), on ? [...rest, [kind, name, ...more]] : rest);
}

/** The first period takes the place of the exposure time. */
export function addPeriod() {
  chosen = String(Number(periods().at(-1) ?? 0) + 1);
  replace([...all().filter(([kind]) => kind !== "exposure"), ["period", chosen, "duration", valueIn(null, "exposure") ?? "24"]]);
}

export const removePeriod = (period) => replace(all().filter((each) => !isIn(period)(each)));

export const changes = () => all().filter(([kind]) => kind === "change").map(([, text]) => text);
export const bands = () => all().find(([kind]) => kind === "bands")?.slice(1) ?? [];
export const setChanges = (texts) => replace([...all().filter(([kind]) => kind !== "change"), ...texts.map((text) => ["change", text])]);
export const setBands = (limits) => replace([...all().filter(([kind]) => kind !== "bands"), ...(limits.length ? [["bands", ...limits]] : [])]);

export const request = () => ({findings: all().filter(([kind]) => !APART.includes(kind)), changes: changes(), bands: bands()});

export function inWords(finding) {
  const [kind, name, second, third] = finding;
  switch (kind) {
    case "failed": return `${name} failed`;
    case "tested": return `${name} passed a test`;
    case "working": return `${name} works`;
    case "out_of_service": return `${name} out of service`;
    case "degraded": return `${name} degraded ${second}`;
    case "influences": return `${name} ${second}`;
    case "causes": return `${name}: ${second} ${third?.includes("/") ? `at odds ${third}` : third}`;
    case "shared": return `${second}: shared ${name} ${third}`;
    default: return finding.join(" ");
  }
}
