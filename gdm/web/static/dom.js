// Building the page. Text only ever becomes text nodes, so a name in a plant file is never markup.

export const byId = (id) => document.getElementById(id);

const present = (children) => children.flat(Infinity).filter((child) => child || child === "0");

function build(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value != null && value !== false) element.setAttribute(name, value);
  }
  element.append(...present(children));
  return element;
}

/** An element. Attributes that begin with "on" are listeners; null, undefined and false are left out. */
export const h = (tag, attributes = {}, ...children) => build(document.createElement(tag), attributes, children);

/** The same for an element of a drawing. */
export const svg = (tag, attributes = {}, ...children) =>
  build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** Replace an element's children. The keyboard stays on the control with the same data-key, or else on the element. */
export function fill(element, ...children) {
  const active = element.contains(document.activeElement) ? document.activeElement : null;
  element.replaceChildren(...present(children));
  if (!active || document.activeElement === active) return;
  const key = active.dataset.key;
  const again = key && [...element.querySelectorAll("[data-key]")].find((each) => each.dataset.key === key);
  (again || (active.isConnected ? active : element)).focus({preventScroll: true});
}

/** Show a message under a title, or with no message hide the element. */
export function tell(element, title, message, ...more) {
  element.hidden = !message;
  const text = message ? title + message : "";
  if (element.dataset.text !== text) fill(element, message && [h("strong", {}, title), h("pre", {}, message), ...more]);
  element.dataset.text = text;
}

export const foot = (text) => text && h("p", {class: "foot"}, text);

export const card = (title, width, ...children) =>
  h("section", {class: `card ${width}`, "aria-label": title}, h("h2", {}, title), ...children);

export const button = (text, act, attributes = {}) =>
  h("button", {type: "button", "data-key": text, onclick: act, ...attributes}, text);

export const link = (text, act, attributes = {}) => button(text, act, {class: "link", ...attributes});

export const meter = (share) => h("meter", {value: Math.max(0, Math.min(share || 0, 1)), "aria-hidden": "true"});
