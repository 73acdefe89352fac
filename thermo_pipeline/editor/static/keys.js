// Keyboard shortcuts, and the help that lists them.

import { judgePicked } from "./bridges.js";
import { $, html, tell } from "./dom.js";
import { stepImage } from "./filmstrip.js";
import { zones } from "./model.js";
import { dropLastCorner, finishPolygon } from "./pointer.js";
import { save } from "./saving.js";
import { deleteSelected, selectedShape, shift } from "./shapes.js";
import { redo, state, undo, update } from "./store.js";
import { chooseTool, TOOLS } from "./tools.js";
import { fit, toImage, zoom } from "./viewport.js";
import { newZone } from "./zonelist.js";
import { chooseZone } from "./zoning.js";

const STEPS = [
  "A zone is one surface. Tick its images in the filmstrip, and move them into it.",
  "On each image, look at what is hatched as left out. If that is wrong, click on the surface, or draw round it.",
  "Type the zone's size and emissivity, and under Site the air temperature and the price of energy.",
  "Click each bridge to confirm or dismiss it. Then build the report.",
];
const SHORTCUTS = {
  "V A P R E X B S": "Select, surface, polygon, rectangle, ellipse, exclude, bridge, scale",
  "← →": "Previous and next image",
  "↑ ↓": "Previous and next zone",
  "Shift + arrows": "Move the selected shape by a pixel",
  Enter: "Finish a polygon; confirm the chosen bridge",
  D: "Dismiss the chosen bridge",
  Delete: "Delete the selected shape; while drawing, the last corner",
  "Right click": "Remove a polygon's corner. Drag the middle of a side to add one",
  Esc: "Stop drawing, or select nothing",
  "+ − F": "Zoom in, zoom out, fit. The right button pans with any tool",
  N: "New zone",
  "Ctrl + Z, Y, S": "Undo, redo, save (⌘ on a Mac)",
};
const ARROWS = { arrowleft: [-1, 0], arrowright: [1, 0], arrowup: [0, -1], arrowdown: [0, 1] };

function help() {
  const row = ([keys, meaning]) => html("tr", {}, html("th", {}, keys), html("td", {}, meaning));
  const steps = STEPS.map((step) => html("li", {}, step));
  tell("From images to a report", [html("ol", {}, steps), html("table", {}, Object.entries(SHORTCUTS).map(row))]);
}

function arrow([across, down], nudges) {
  const shape = nudges && selectedShape();
  if (shape) {
    const [from, to] = [toImage([0, 0]), toImage([across, down])];
    const offset = to.map((value, axis) => Math.sign(Math.round(1e6 * (value - from[axis]))));
    shift(shape, offset, "nudge");
  } else if (across) stepImage(across);
  else if (zones()[state.zone + down]) chooseZone(state.zone + down);
}

const erase = () => (state.draft ? dropLastCorner() : deleteSelected());

const PLAIN = {
  ...Object.fromEntries(Object.entries(TOOLS).map(([name, { key }]) => [key, () => chooseTool(name)])),
  escape: () => update({ tool: "select", draft: null, selected: null, picked: null }),
  enter: () => (state.draft ? finishPolygon() : judgePicked({})),
  d: () => judgePicked({ dismiss: "true" }),
  delete: erase,
  backspace: erase,
  "+": () => zoom(1.4),
  "=": () => zoom(1.4),
  "-": () => zoom(1 / 1.4),
  f: fit,
  n: newZone,
  "?": help,
};

function actionFor({ key: typed, ctrlKey, metaKey, altKey, shiftKey, target }) {
  const key = typed?.toLowerCase();
  if (altKey || $("dialog").open) return null;
  if (ctrlKey || metaKey) return { z: shiftKey ? redo : undo, y: redo, s: save }[key];
  if (target.matches("select, input:not([type=checkbox])")) return key === "escape" && (() => target.blur());
  if (key === "enter" && target.matches("button, summary")) return null;
  return ARROWS[key] ? () => arrow(ARROWS[key], shiftKey) : PLAIN[key];
}

addEventListener("keydown", (event) => {
  const act = actionFor(event);
  if (!act) return;
  event.preventDefault();
  act();
});
$("help").addEventListener("click", help);
