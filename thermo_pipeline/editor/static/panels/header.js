// The switch of units, and the values that can be read in two ways.

import { $, button, html, link, show, watcher } from "../core/dom.js";
import { doubts } from "../core/feedback.js";
import { zones } from "../core/model.js";
import { commit, edit, getIn, onChange, state, update } from "../core/store.js";
import { isUS } from "../core/units.js";
import { zoneName } from "../core/words.js";
import { focusField, withValue } from "../forms/fields.js";
import { labelFor } from "../forms/zone.js";

const MOST_DOUBTS = 3;

$("units").addEventListener("input", () => commit(withValue(["report", "units"], $("units").checked ? "us" : null)));

function settle({ path, is_key: isKey, typed }, value) {
  if (isKey) {
    const table = Object.entries(getIn(state.data, path.slice(0, -1)));
    edit(path.slice(0, -1), Object.fromEntries(table.map(([key, own]) => [key === path.at(-1) ? value : key, own])));
  } else if (getIn(state.data, path) !== value) edit(path, value);
  else update({ settled: new Set([...state.settled, typed]) });
}

function doubtRow(doubt) {
  const { path, typed, taken, other } = doubt;
  const where = path[0] === "zones" ? `${zoneName(zones()[path[1]])}, ` : "";
  return html(
    "p",
    { class: "row" },
    html(
      "span",
      {},
      "⚠ ",
      where,
      link(labelFor(path), () => focusField(path)),
      `: “${typed}” is read as “${taken}”, not as “${other}”.`,
    ),
    button(`Keep ${taken}`, () => settle(doubt, taken)),
    button(`I mean ${other}`, () => settle(doubt, other)),
  );
}

const doubtsMoved = watcher();

onChange(() => {
  $("units").checked = isUS();
  const found = doubts();
  if (!doubtsMoved(JSON.stringify(found))) return;
  const more = found.length > MOST_DOUBTS && html("p", {}, `And ${found.length - MOST_DOUBTS} more.`);
  show($("doubts"), found.slice(0, MOST_DOUBTS).map(doubtRow), more);
  $("doubts").hidden = !found.length;
});
