// What-if: changes to the plant that live in the page's address, and in no file.

import {button, card, foot, h, link} from "./dom.js";
import {download} from "./downloads.js";
import * as evidence from "./evidence.js";
import {factor, magnitude} from "./figures.js";
import {measureOf, unitOf} from "./headline.js";
import {loaded, need, pending} from "./jobs.js";
import {show} from "./place.js";
import {centreOf, componentField} from "./sharing.js";
import {table} from "./table.js";

const pathOf = (change) => change.slice(0, change.lastIndexOf("="));

/** A later change of the same value takes the place of the earlier one. Going back to the file's value is no change. */
function change(path, value, usual) {
  const rest = evidence.changes().filter((each) => !each.startsWith(`${path}=`));
  const text = value === "" ? "null" : /^[[{'"]|^null$/.test(value) ? JSON.stringify(value) : value;
  setTimeout(evidence.setChanges, 0, value === String(usual ?? "") ? rest : [...rest, `${path}=${text}`]);  // by then Tab has moved the focus
}

function couplings(result) {
  const name = centreOf(result);
  const factors = [...new Set(Object.values(loaded.plant.causes).map((each) => each.coupling))];
  const field = (coupling, index) => {
    const features = [...new Set(loaded.plant.components.map((each) => each.couplings?.[coupling]).filter(Boolean))].sort();
    const usual = loaded.original.byName.get(name)?.couplings?.[coupling];
    return h("label", {}, coupling, h("input", {
      list: `features-${index}`, value: loaded.plant.byName.get(name).couplings?.[coupling] ?? "", "data-key": `coupling ${coupling}`, autocomplete: "off",
      placeholder: "None", onchange: ({target}) => change(`components.${name}.couplings.${coupling}`, target.value.trim(), usual),
    }), h("datalist", {id: `features-${index}`}, features.map((value) => h("option", {value}))));
  };
  return card("Move a component", "half", h("div", {class: "bar"}, componentField(name, (centre) => show("what-if", {centre}))),
    factors.length ? [h("div", {class: "fields"}, factors.map(field)), foot("Choose another team or room, or type a new one.")] : foot("The plant has no causes, so there is nothing to share."));
}

function judgements() {
  const usual = new Map(loaded.original.judged.map(({path, value}) => [path, value]));
  const title = (path) => path.replace(/^causes\./, "").replace(".features.", ", ").replace(/\.(\w+)$/, ": $1");
  const field = ({path, value}) => h("input", {
    type: "number", min: 0, max: 1, step: "any", value, "aria-label": title(path), "data-key": path,
    onchange: ({target}) => change(path, target.value || String(usual.get(path)), usual.get(path)),
  });
  const other = h("input", {placeholder: "PATH=VALUE, as for --set", "aria-label": "Any other change", "data-key": "other", autocomplete: "off",
    onchange: ({target}) => target.value.trim() && setTimeout(evidence.setChanges, 0, [...evidence.changes(), target.value.trim()])});
  return card("Change a judgement", "half", loaded.plant.judged.length
    ? table("judgements", [{title: "Parameter", value: ({path}) => title(path)}, {title: "Value", value: ({value}) => value, number: magnitude, cell: field}], loaded.plant.judged, {page: 7})
    : foot("The plant states no strength, reach or shared probability."), h("div", {class: "fields"}, h("label", {}, "Any other", other)));
}

function difference() {
  const [now, before] = [need("assessment"), need("unchanged")];
  if (!now.result || !before.result) return now.error ? foot("The changed plant has no result. The message above says why.") : pending(now.result ? before : now, "the difference");
  const rows = now.result.decisions.map((each) => ({...each, old: before.result.decisions.find(({kind, target}) => kind === each.kind && target === each.target)?.value}));
  return table("difference", [
    {title: "Result", value: (row) => `${measureOf(row)} ${row.target}${unitOf(row)}`},
    {title: "As in the files", value: (row) => row.old, number: magnitude},
    {title: "Changed", value: (row) => row.value, number: magnitude},
    {title: "Difference", value: (row) => (row.old == null ? null : row.value - row.old), number: magnitude},
    {title: "Ratio", value: (row) => row.value / row.old, number: factor},
  ], rows);
}

export function whatIf(result) {
  const changes = evidence.changes();
  const without = (text) => () => evidence.setChanges(changes.filter((each) => each !== text));
  return h("div", {class: "cards"},
    card("Changes", "whole", changes.length ? [
      h("ul", {class: "changes"}, changes.map((text) => h("li", {}, `${text.replace(/^components\./, "").replace(".couplings.", ", ").replace("=", " = ")} `,
        link("Undo", without(text), {"aria-label": `Undo ${pathOf(text)}`, "data-key": `undo ${text}`})))),
      difference(),
    ] : foot("None yet. A change lives in this page's address, and your files stay as they are."),
    h("div", {class: "bar"}, changes.length > 0 && button("Undo all", () => evidence.setChanges([])),
      button("Download plant", () => download("plant-file", "changed-plant.yaml")), button("Download equipment table", () => download("equipment", "changed-equipment.csv")))),
    couplings(result), judgements());
}
