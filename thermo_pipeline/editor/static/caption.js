// The lines under the thermogram: what the image is, its temperatures, and its place in the zone.

import { $, html, link, quiet, show, watcher } from "./dom.js";
import { picture } from "./feedback.js";
import { field } from "./fields.js";
import { currentZone, imagesOf, SHAPE_KEYS, zoneImages, zonesShowing } from "./model.js";
import { activeView, deleteSelected, selectedShape } from "./shapes.js";
import { edit, onChange, state } from "./store.js";
import { chooseTool } from "./tools.js";
import { count, degrees, number, zoneName } from "./words.js";
import { copyRegion, makeCloseUp, moveHere, removeFromZone, separateHere } from "./zoning.js";

const [about, scale, actions] = [html("div", { class: "row" }), html("span"), html("span", { class: "row" })];
show($("view"), about, html("div", { class: "row" }, actions, scale));

function description(shown) {
  const name = html(
    "strong",
    { class: "clip", title: [shown?.camera, shown?.taken_at].filter(Boolean).join(", ") },
    state.image,
  );
  if (!shown) return name;
  const emissivity = shown.emissivity ?? shown.own_emissivity;
  const measured = shown.mean_c != null;
  return [
    name,
    measured && html("span", {}, "Mean ", html("strong", { id: "mean" }, degrees(shown.mean_c))),
    measured && html("span", {}, `${number(shown.min_c, 1)} to ${degrees(shown.max_c)}`),
    shown.left_out_share > 0 && quiet(`${number(Math.ceil(100 * shown.left_out_share))} % left out`),
    emissivity && quiet(`Emissivity ${number(emissivity, 2)}${measured ? "" : ", from the camera"}`),
    shown.frame_count > 1 && quiet(`Frame ${shown.frame} of 0 to ${shown.frame_count - 1}`),
  ];
}

/** What is unusual about this image's region. */
function notice(zone, view, ambiguous) {
  if (!view && zone.surface_temperature) return ["This zone is measured by a reading, not by this image."];
  if (!view)
    return [
      `This image is in ${zonesShowing(state.image).length ? "another" : "no"} zone.`,
      link(`Move it into ${zoneName(zone)}`, () => moveHere(new Set([state.image]))),
    ];
  const { item, part } = view;
  if (ambiguous) return ["The surface is ambiguous here.", link("Click on sound surface", () => chooseTool("surface"))];
  const sharers = imagesOf(item).length;
  if (sharers > 1) {
    return [
      `Edits apply to all ${count(sharers, "image")} of ${item.image}.`,
      !part && link("Edit them one by one", separateHere),
    ];
  }
  if (item.annotation) return [`The region comes from ${item.annotation.file}. Drawing replaces it.`];
  if (part) return [`A close-up of ${part.name ?? "a fitting"}.`];
  const whole = !SHAPE_KEYS.some((key) => item[key]) && !item.scale?.edges && !item.exclude && !item.surface;
  return whole ? ["The whole frame counts. To measure less, find the surface or draw round it."] : [];
}

function offers(zone, view) {
  const shape = selectedShape();
  const own = new Set((zone.views ?? []).flatMap(imagesOf));
  const find = (value) => () => edit([...view.path, "surface"], value);
  return [
    view.item.surface
      ? link("Count everything", find(undefined), "Leave nothing out of the region")
      : link("Find the surface", find("auto"), "Leave out sky, background and things in front"),
    !view.part &&
      own.size > imagesOf(view.item).length &&
      link("Copy region to all", () => copyRegion(own), "To every image of the zone"),
    !view.part &&
      zoneImages(zone).size > 1 &&
      link("Take out", () => removeFromZone(new Set([state.image])), "Take this image out of the zone"),
    !view.part && own.size > 1 && link("Use as a close-up", makeCloseUp, "It shows one bridge, not typical surface"),
    shape && link(`Delete ${shape.role}`, deleteSelected, "Delete"),
  ];
}

/** What gives the region its true size, where that is a number to type. */
function sizeField(view) {
  if (view?.item.scale?.line) return [[...view.path, "scale", "length"], "Scale length", { unit: "m" }];
  return view && "area" in view.item ? [[...view.path, "area"], "Region's area", { unit: "m²" }] : null;
}

const [aboutMoved, scaleMoved, actionsMoved] = [watcher(), watcher(), watcher()];

onChange(() => {
  const [shown, view] = [picture(), activeView()];
  if (aboutMoved(shown, state.image)) show(about, description(shown));
  const size = sizeField(view);
  if (scaleMoved(String(size?.[0]))) show(scale, size && field(...size));
  const zone = shown && currentZone();
  if (!actionsMoved(zone, state.image, state.selected, shown?.ambiguous)) return;
  show(actions, zone && view && offers(zone, view));
  show($("notice"), zone && notice(zone, view, shown.ambiguous));
});
