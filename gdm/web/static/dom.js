// Building the page. Text only ever becomes text nodes, so a name in a plant file is never markup.

export const byId = (id) => document.getElementById(id);

/** An element. Attributes that begin with "on" are listeners; null, undefined and false are left out. */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value != null && value !== false) element.setAttribute(name, value);
  }
  element.append(...children.flat().filter(Boolean));
  return element;
}

/** Replace an element's children. The keyboard stays on the control with the same data-key. */
export function fill(element, ...children) {
  const key = element.contains(document.activeElement) && document.activeElement.dataset.key;
  element.replaceChildren(...children.flat().filter(Boolean));
  if (key) [...element.querySelectorAll("[data-key]")].find((each) => each.dataset.key === key)?.focus({preventScroll: true});
}

/** Show a message under a title, or with no message hide the element. */
export function tell(element, title, message, ...more) {
  element.hidden = !message;
  const text = message ? title + message : "";
  if (element.dataset.text !== text) fill(element, message && [h("strong", {}, title), h("pre", {}, message), ...more]);
  element.dataset.text = text;
}
