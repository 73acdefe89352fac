// What is drawn on the current picture, as corner points, and how each is written back.

import { picture, showsMap } from "../core/feedback.js";
import {
  currentZone,
  freeName,
  omit,
  partViewsHere,
  SHAPE_KEYS,
  shows,
  sourceHere,
  viewsHere,
  zonePath,
  zones,
} from "../core/model.js";
import { append, edit, getIn, remove, samePath, state, update } from "../core/store.js";
import { addZone } from "../core/zoning.js";

const PATCH_KEYS = ["foil", "tape", "surface"];

const toNumber = (text) => Number.parseFloat(String(text).replace(",", "."));
const toText = (value) => String(Math.round(value * 10) / 10);
const toPoints = (list) =>
  Array.isArray(list) ? list.map((point) => [0, 1].map((axis) => toNumber(point?.[axis]))) : [];

export const isBox = (kind) => kind === "rectangle" || kind === "ellipse";

export const boxCorners = ([left, top], [right, bottom]) => [
  [left, top],
  [right, top],
  [right, bottom],
  [left, bottom],
];

export function bounds(points) {
  const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
  const [left, top] = [Math.min(...xs), Math.min(...ys)];
  return [left, top, Math.max(...xs) - left, Math.max(...ys) - top];
}

function outline(item, path, role) {
  if (item.polygon) return { path, role, kind: "polygon", points: toPoints(item.polygon) };
  const box = item.rectangle ?? item.ellipse ?? picture().markers[String(item.marker).toLowerCase()];
  const [x, y, width, height] = [0, 1, 2, 3].map((index) => toNumber(box?.[index]));
  return {
    path,
    role,
    kind: item.ellipse ? "ellipse" : "rectangle",
    points: boxCorners([x, y], [x + width, y + height]),
  };
}

function scaleLines(scale, path) {
  const line = (kind, ...keys) => ({
    path: [...path, ...keys],
    role: "scale",
    kind,
    points: toPoints(getIn(scale, keys)),
  });
  return [line("line", "line"), line("corners", "corners"), line("line", "edges", 0), line("line", "edges", 1)];
}

/** The patches of tape, foil and bare surface from which the zone's or the site's values are measured. */
function referencePatches() {
  const foil = ["conditions", "reflected_temperature"];
  return [foil, zonePath(...foil), zonePath("emissivity")].flatMap((path) => {
    const reference = getIn(state.data, path);
    const keys = reference?.image && shows(reference, state.image) ? PATCH_KEYS : [];
    return keys.filter((key) => reference[key]).map((key) => outline(reference[key], [...path, key], "reference"));
  });
}

/** From the lowest to the uppermost. */
export function shapesHere() {
  if (showsMap()) return [];
  const ofView = (role) => (found) => [
    outline(found.item, found.path, role),
    ...(found.item.exclude ?? []).map((item, index) => outline(item, [...found.path, "exclude", index], "exclusion")),
    ...scaleLines(found.item.scale, [...found.path, "scale"]),
  ];
  const drawn = [...viewsHere().flatMap(ofView("region")), ...partViewsHere().flatMap(ofView("bridge"))];
  return [...drawn, ...referencePatches()].filter(
    ({ points }) => points.length > 1 && points.flat().every(Number.isFinite),
  );
}

export const selectedShape = () => picture() && shapesHere().find(({ path }) => samePath(path, state.selected));

/** A point within the frame. */
export function confined([x, y]) {
  const { width, height } = picture();
  return [Math.min(width, Math.max(0, x)), Math.min(height, Math.max(0, y))];
}

export function written(kind, points) {
  if (!isBox(kind)) return points.map((point) => point.map(toText));
  const [x, y, width, height] = bounds(points.map((point) => point.map(Math.round)));
  return [x, y, Math.max(width, 1), Math.max(height, 1)].map(toText);
}

const withShape = (item, kind, points) => ({
  ...omit(
    item,
    SHAPE_KEYS.filter((key) => key !== kind),
  ),
  [kind]: written(kind, points),
});

export function reshape({ path, role, kind }, points, gesture) {
  edit(path, role === "scale" ? written(kind, points) : withShape(getIn(state.data, path), kind, points), gesture);
}

/** Move a shape, as far as the frame allows. */
export function shift(shape, offset, gesture) {
  const box = bounds(shape.points);
  const size = [picture().width, picture().height];
  const allowed = offset.map((step, axis) =>
    Math.min(Math.max(size[axis] - box[axis] - box[axis + 2], 0), Math.max(Math.min(-box[axis], 0), Math.round(step))),
  );
  reshape(
    shape,
    shape.points.map(([x, y]) => [x + allowed[0], y + allowed[1]]),
    gesture,
  );
}

/** The view that a drawing belongs to: the selected one, else the first. */
export function activeView() {
  const views = viewsHere().length ? viewsHere() : partViewsHere();
  return views.find(({ path }) => samePath(path, state.selected?.slice(0, path.length))) ?? views[0];
}

export function viewToDrawOn() {
  if (!zones().length) addZone();
  if (!activeView()) append(zonePath("views"), sourceHere());
  return activeView();
}

/** The points that say which surface a view means. One may be written without a list round it. */
export const surfacePoints = (view) =>
  toPoints(
    typeof view?.item.surface?.[0] === "string" ? [view.item.surface].filter(Array.isArray) : view?.item.surface,
  );

const PLACERS = {
  region(kind, points, another) {
    if (!zones().length) addZone();
    const view = !another && activeView();
    const path = view ? view.path : zonePath("views", currentZone().views?.length ?? 0);
    edit(path, withShape(view ? view.item : sourceHere(), kind, points));
    return path;
  },
  exclusion(kind, points) {
    const view = viewToDrawOn();
    // An obstruction is in front of every region on the picture.
    const gesture = Symbol("exclusion");
    for (const { item, path } of viewsHere().length ? viewsHere() : [view]) {
      edit([...path, "exclude", item.exclude?.length ?? 0], withShape({}, kind, points), gesture);
    }
    return [...view.path, "exclude", view.item.exclude?.length ?? 0];
  },
  bridge(kind, points) {
    viewToDrawOn();
    const { bridges } = currentZone();
    append(zonePath("bridges"), {
      name: freeName("Drawn bridge", bridges),
      views: [withShape(sourceHere(), kind, points)],
    });
    update({ tab: "bridges" });
    return zonePath("bridges", bridges?.length ?? 0, "views", 0);
  },
  reference(kind, points) {
    const [path, ...patches] = state.patches;
    const stated = getIn(state.data, path.slice(0, -1)) ?? {};
    // A patch that was drawn on another picture does not hold on this one.
    const reference = { ...omit(stated, shows(stated, state.image) ? [] : PATCH_KEYS), image: state.image };
    edit(path.slice(0, -1), { ...reference, [path.at(-1)]: withShape({}, kind, points) });
    update({ patches });
    return path;
  },
};

/** Put a finished drawing in the file. A region takes the place of the image's own, unless it is `another`. */
export function place({ role, kind, points, another }) {
  const selected = PLACERS[role](kind, points, another);
  update({ selected, draft: null, tool: role === "reference" && state.patches.length ? "patch" : "select" });
}

export function deleteSelected() {
  const shape = selectedShape();
  if (!shape) return;
  const { path, role } = shape;
  const owner = path.slice(0, -2);
  if (role === "scale") edit(path.slice(0, path.indexOf("scale") + 1), undefined);
  else if (role === "reference") edit(path, undefined);
  else if (role === "region" && viewsHere().length === 1) edit(path, omit(getIn(state.data, path), SHAPE_KEYS));
  else remove(role === "bridge" && getIn(state.data, owner).views.length === 1 ? owner : path);
  update({ selected: null });
}
