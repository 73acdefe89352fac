// Problems as links to the fields that mend them.

import { $, html, link } from "../core/dom.js";
import { imagesOf, zones } from "../core/model.js";
import { getIn, remove, samePath, state, update } from "../core/store.js";
import { isBlank, sentence, shortName, spoken, zoneName } from "../core/words.js";
import { focusField } from "../forms/fields.js";
import { labelFor } from "../forms/zone.js";

function visit(problem, image, selected) {
  update({ zone: problem.path[1], image, selected, picked: null, mapWanted: false });
  focusField(problem.path);
}

/** A problem with a view or a finding: where it is, and a way to get there or be rid of it. */
function imageProblem(problem, path) {
  const item = getIn(state.data, path);
  const [image] = item ? imagesOf(item) : [];
  const words = `${labelFor(problem.path)}: ${sentence(problem.message)} `;
  if (!image) return [words, item && link("Remove it", () => remove(path))];
  const go = () => visit(problem, image, path);
  if (isBlank(problem)) return link(`${labelFor(problem.path)} on ${shortName(image)}`, go);
  return [words, link(`Show ${shortName(image)}`, go)];
}

function describe(problem) {
  const { path, message } = problem;
  const list = Math.max(path.lastIndexOf("views"), path.lastIndexOf("findings"));
  if (list >= 0 && path.length > list + 1) return imageProblem(problem, path.slice(0, list + 2));
  if (path.length === 3 && path[2] === "views" && isBlank(problem)) {
    return link("Surface reading, or pictures", () => focusField(path.with(2, "surface_temperature")));
  }
  const hasField = state.schema.Inspection.some(({ key }) => key === path[0]) && !samePath(path, ["images"]);
  if (samePath(path, ["zones"])) return link("A zone: group the pictures", () => update({ screen: "pictures" }));
  if (!hasField) return `${path.length ? `${spoken(path.join(" "))}: ` : ""}${sentence(message)}`;
  const owner = path[2] === "bridges" && path.length > 4 && getIn(state.data, [...path.slice(0, 4), "name"]);
  const go = () => {
    $("dialog").close();
    focusField(path);
  };
  return [
    link(owner ? `${labelFor(path)} of ${owner}` : labelFor(path), go),
    !isBlank(problem) && html("span", { class: "wrong" }, ` ${sentence(message)}`),
  ];
}

export const problemLinks = (found) => found.slice(0, 20).map((each, index) => [index > 0 && ", ", describe(each)]);

export const problemItems = (found) => found.slice(0, 20).map((each) => html("li", {}, describe(each)));

/** The problems of the whole file, zone by zone. */
export function problemList(found) {
  const owners = Map.groupBy(found, ({ path }) => (path[0] === "zones" ? (path[1] ?? -1) : -1));
  const item = ([index, own]) => html("li", {}, index >= 0 && `${zoneName(zones()[index])}: `, problemLinks(own));
  return html(
    "ul",
    {},
    [...owners]
      .sort(([one], [other]) => one - other)
      .slice(0, 50)
      .map(item),
  );
}
