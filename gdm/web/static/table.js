// A table that can be searched and sorted. It draws one page of its rows, so thousands cost no more than a few.

import {fill, h, link} from "./dom.js";
import {numberOf} from "./figures.js";

const states = new Map();

/**
 * `columns` have a `title`, a `value` to sort and search by, perhaps a `cell` to show, and `number` if they are numeric.
 * The `name` tells tables apart, so that each keeps its search and its order when it is drawn again.
 */
export function table(name, columns, rows, {page = 12, note = ""} = {}) {
  if (!states.has(name)) states.set(name, {words: "", column: null, rising: false, most: page});
  const state = states.get(name);
  const head = h("tr");
  const body = h("tbody");
  const more = h("p", {class: "foot"});

  function kept() {
    const words = state.words.toLowerCase().split(/\s+/).filter(Boolean);
    const texts = columns.filter((column) => !column.number);
    const matches = (row) => {
      const text = texts.map((column) => column.value(row) ?? "").join(" ").toLowerCase();
      return words.every((word) => text.includes(word));
    };
    const found = words.length ? rows.filter(matches) : [...rows];
    const column = columns.find((each) => each.title === state.column);
    if (!column) return found;
    const key = (row) => (column.number ? numberOf(column.value(row)) ?? -Infinity : String(column.value(row) ?? "").toLowerCase());
    const sign = state.rising ? 1 : -1;
    return found.map((row) => [key(row), row]).sort(([a], [b]) => (a < b ? -sign : a > b ? sign : 0)).map(([, row]) => row);
  }

  function sortBy(column) {
    state.rising = state.column === column.title ? !state.rising : !column.number;
    state.column = column.title;
    draw();
  }

  function draw() {
    const found = kept();
    const order = (column) => state.column === column.title && (state.rising ? "ascending" : "descending");
    fill(head, columns.map((column) => h("th", {class: column.number && "number", scope: "col", "aria-sort": order(column)},
      link(column.title, () => sortBy(column), {class: "link sort", title: column.help, "data-key": `${name} by ${column.title}`}))));
    fill(body, found.slice(0, state.most).map((row) => h("tr", {}, columns.map((column) =>
      h("td", {class: column.number && "number"}, column.cell ? column.cell(row) : column.number?.(column.value(row)) ?? column.value(row))))));
    const grow = () => {
      state.most += 100;
      draw();
    };
    const cut = found.length > state.most;
    fill(more, cut && [`${state.most} of ${found.length.toLocaleString("en")} shown. `, link("Show more", grow, {"data-key": `${name} more`}), " "],
      !found.length && (rows.length ? "Nothing matches. " : "There is none. "), note);
  }

  state.search ??= h("input", {type: "search", placeholder: "Search", "aria-label": `Search ${name}`, autocomplete: "off"});
  state.search.oninput = ({target}) => {
    state.words = target.value;
    draw();
  };
  draw();
  return h("div", {class: "listed"}, (rows.length > page || state.words) && state.search, h("table", {"aria-label": name}, h("thead", {}, head), body), more);
}
