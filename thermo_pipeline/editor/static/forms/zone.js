// The forms of the current zone, of its picture and of its bridges.

import { button, html, link } from "../core/dom.js";
import { currentZone, imagesOf, omit, shapeOf, withGeometry, zonePath, zones } from "../core/model.js";
import { remove, setIn, state } from "../core/store.js";
import { spoken } from "../core/words.js";
import { deleteZone, withName } from "../core/zoning.js";
import { activeView } from "../stage/shapes.js";
import { block, entry, fold, watch } from "./blocks.js";
import { withValue } from "./fields.js";
import { settingsFor } from "./wording.js";

/** By shape, the sizes that come first, and those that go under "More sizes". */
const SIZES = {
  wall: [["height", "width", "area"], []],
  roof: [["length", "width", "area"], ["diameter"]],
  underside: [["length", "width", "area"], ["diameter"]],
  pipe: [
    ["diameter", "size", "length"],
    ["orientation", "area"],
  ],
  vessel: [["diameter", "height", "area"], []],
  sphere: [["diameter", "area"], []],
};

const unusedBy = (shape) =>
  Object.values(SIZES)
    .flat(2)
    .filter((key) => !SIZES[shape]?.flat().includes(key));

function geometryForm() {
  const [shape, path] = [watch(() => shapeOf(currentZone())), zonePath("geometry")];
  const model = shape === "pipe" ? "PipeGeometry" : "Geometry";
  const resized = (key) => (value) => {
    const geometry = { ...omit(currentZone().geometry ?? {}, key === "shape" ? unusedBy(value) : []), [key]: value };
    return setIn(state.data, zonePath(), withGeometry(currentZone(), geometry));
  };
  const fields = (keys) => keys.map((key) => entry(model, path, key, { change: resized(key) }));
  const first = ["shape", ...(SIZES[shape]?.[0] ?? [])];
  const rest = state.schema[model].map(({ key }) => key).filter((key) => ![...first, ...unusedBy(shape)].includes(key));
  const paths = rest.map((key) => [...path, key]);
  return [fields(first), fold("More sizes", paths, fields(rest))];
}

export function zoneForm() {
  const taken = (name) => zones().some((zone) => zone !== currentZone() && zone.name === name);
  const name = {
    objection: (text) => taken(text) && "Another zone has this name.",
    change: (text) => withName(state.zone, text),
  };
  // A stated "false" tells the run that the overlap is known.
  const stitch = { change: (ticked) => withValue(zonePath("stitch"), ticked ?? "false") };
  const images = watch(() => Math.min(2, new Set(currentZone().views?.flatMap(imagesOf)).size));
  const view = JSON.parse(watch(() => JSON.stringify(activeView()?.path ?? null)));
  const [sizes, moreSizes] = geometryForm();
  const first = [!images && "surface_temperature", "emissivity", "indoors", images > 1 && "stitch"].filter(Boolean);
  const sections = {
    "What is inside, and its insulation": ["process_temperature", "steam_pressure", "insulation", "wall"],
    "Valves and flanges": ["fittings"],
    "Part of a building": ["envelope"],
    "Conditions at this zone": ["conditions"],
  };
  return [
    entry("Zone", zonePath(), "name", name),
    sizes,
    first.map((key) => entry("Zone", zonePath(), key, key === "stitch" ? stitch : {})),
    moreSizes,
    block("Zone", zonePath(), sections, ["name", "geometry", ...first]),
    view && fold("This picture", [[...view, "notes"]], block("View", view)),
    html("div", { class: "row" }, button("Delete zone", deleteZone)),
  ];
}

/** The bridges that the inspector has listed. The one in hand is open. */
export function listedBridgeForms() {
  const size = watch(() => currentZone().bridges?.length ?? 0);
  const held = watch(() => {
    const path = state.selected ?? activeView()?.path;
    return path?.[2] === "bridges" ? path[3] : null;
  });
  const form = (_, index) => {
    const path = zonePath("bridges", index);
    const content = [block("Bridge", path), link("Remove", () => remove(path), "Undo brings it back")];
    if (index === held) return [html("h3", {}, "This bridge"), content];
    const title = watch(() => String(currentZone().bridges[index]?.name ?? "Unnamed bridge"));
    return fold(title, [path], content);
  };
  return Array.from({ length: size }, form);
}

export const detectionForm = () =>
  fold("Sensitivity", [zonePath("detection", "min_contrast")], block("Detection", zonePath("detection")));

/** The label of the field for a key. */
export function labelFor(path) {
  let [model, label] = ["Inspection", "The file"];
  for (const step of path) {
    const spec = state.schema[model]?.find(({ key }) => key === step);
    if (spec) [label, model] = [settingsFor(model, spec).label, spec.model];
  }
  return spoken(label.replace(/^Or (whole |its )?/, ""));
}
