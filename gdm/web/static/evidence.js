// The evidence, which lives in the address: #failed=P1&causes=P1:MH:present.
// A finding is the keys of the event file that lead to a value, and that value.

export const STATES = ["failed", "degraded", "out_of_service", "working"];
const OPTIONS = ["exposure", "initiator"];
const WORDS = ["name", "label", "description", "source"];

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

export const has = (...keys) => all().some((finding) => begins(finding, keys));
export const value = (...keys) => all().find((finding) => begins(finding, keys))?.[keys.length];
export const observed = () => all().filter(([kind]) => !OPTIONS.includes(kind) && !WORDS.includes(kind));
export const remove = (finding) => replace(all().filter((each) => each !== finding));

/** Give the finding under these keys a value, or with none remove it. */
export function set(keys, word) {
  let rest = all().filter((finding) => !begins(finding, keys));
  if (keys[0] === "causes" && word === "responsible" && !has("failed", keys[1])) {
    rest = [...withoutState(rest, keys[1]), ["failed", keys[1]]];
  }
  replace(word ? [...rest, [...keys, word]] : rest);
}

const withoutState = (findings, name) => findings.filter(([kind, of]) => of !== name || !STATES.includes(kind));

/** A component has one state at most, and may be tested besides. Only a failed one has a responsible cause. */
export function toggle(kind, name, ...more) {
  const on = !has(kind, name);
  const rest = kind === "tested"
    ? all().filter((finding) => !begins(finding, [kind, name]))
    : withoutState(all(), name).filter((finding) =>
      (on && kind === "failed") || !(begins(finding, ["causes", name]) && finding[3] === "responsible"));
  replace(on ? [...rest, [kind, name, ...more]] : rest);
}

export const request = () => ({
  findings: all().filter(([kind]) => !OPTIONS.includes(kind)),
  exposure: value("exposure"),
  initiator: value("initiator"),
});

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
