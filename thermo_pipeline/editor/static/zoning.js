// Choosing, making and removing zones, and sharing images out between them.

import { call } from "./api.js";
import { toast } from "./dom.js";
import {
  currentZone,
  freeName,
  givesWay,
  imagesOf,
  omit,
  partsOf,
  regionOf,
  SHAPE_KEYS,
  shows,
  viewsHere,
  zoneImages,
  zonePath,
  zones,
  zonesShowing,
} from "./model.js";
import { commit, edit, setIn, state, update } from "./store.js";
import { count, zoneName } from "./words.js";

const QUICK_IMAGES = 50;
const AFRESH = { selected: null, picked: null, draft: null };

export function chooseZone(index) {
  const images = zoneImages(zones()[index]);
  const image = images.has(state.image) ? state.image : ([...images][0] ?? state.image);
  update({ ...AFRESH, zone: index, image });
}

/** Show an image, and go to its zone if the current one does not have it. */
export function chooseImage(image) {
  const owner = zones().findIndex((zone) => zoneImages(zone).has(image));
  const stays = owner < 0 || zoneImages(currentZone()).has(image);
  update({ ...AFRESH, image, zone: stays ? state.zone : owner });
}

export function addZone() {
  const zone = { name: freeName("Zone", zones()), geometry: { shape: "wall" } };
  if (state.image) zone.views = [{ image: state.image, surface: "auto" }];
  edit(["zones", zones().length], zone);
  update({ ...AFRESH, zone: zones().length - 1, tab: "zone" });
}

export function deleteZone() {
  toast(`Deleted ${zoneName(currentZone())}. Undo brings it back.`);
  edit(zonePath(), undefined);
  chooseZone(Math.max(0, Math.min(state.zone, zones().length - 1)));
}

const photos = new Set();

/**
 * Learn which files are plain photos, among `named` and the patterns that take in any of `images`. A pattern passes
 * over a photo, but a view that names one makes the run incomplete.
 */
async function findPhotos(images, named = []) {
  const patterns = [...state.matches.values()].filter((own) => own.some((image) => images.has(image)));
  const asked = new Set([...named, ...patterns.flat()]);
  if (asked.size > QUICK_IMAGES) toast(`Reading ${count(asked.size, "image")}…`);
  const { data, zone, image } = state;
  const grids = await call("grids", { images: [...asked] });
  if (data !== state.data || zone !== state.zone || image !== state.image) {
    throw new Error("Nothing was changed, as you went on while the images were being read. Try again.");
  }
  for (const name of asked) if (grids[name] === null) photos.add(name);
  return grids;
}

/** Views or findings, with each pattern that takes in one of these images written out image by image. */
const separated = (items, images) =>
  (items ?? []).flatMap((item) => {
    const own = imagesOf(item);
    return own.length > 1 && own.some((image) => images.has(image))
      ? own.filter((image) => !photos.has(image) && !givesWay(item, image, items)).map((image) => ({ ...item, image }))
      : [item];
  });

export async function separateHere() {
  const here = new Set([state.image]);
  await findPhotos(here);
  edit(zonePath("views"), separated(currentZone().views, here));
  update(AFRESH);
}

/** A zone without these images, and the views, findings and drawn bridges that it had on them. */
function withdraw(zone, images) {
  const goes = (item) => imagesOf(item).some((image) => images.has(image));
  const taken = {};
  let rest = zone;
  const divide = (path, items, leaves) => {
    taken[path.at(-1)] = items.filter(leaves);
    const left = items.filter((item) => !leaves(item));
    if (left.length < items.length) rest = setIn(rest, path, left.length ? left : undefined);
  };
  divide(["views"], separated(zone.views, images), goes);
  divide(["detection", "findings"], separated(zone.detection?.findings, images), goes);
  divide(["bridges"], zone.bridges ?? [], (bridge) => !bridge.area && bridge.views?.length && bridge.views.every(goes));
  return { rest, taken };
}

export async function removeFromZone(images) {
  await findPhotos(images);
  edit(zonePath(), withdraw(currentZone(), images).rest);
  update({ ...AFRESH, ticked: new Set() });
}

/** The image stops sampling the zone, and measures one bridge by itself. */
export async function makeCloseUp() {
  const here = new Set([state.image]);
  await findPhotos(here);
  const { rest, taken } = withdraw(currentZone(), here);
  const bridges = rest.bridges ?? [];
  edit(zonePath(), { ...rest, bridges: [...bridges, { name: freeName("Close-up", bridges), views: taken.views }] });
  update({ ...AFRESH, tab: "bridges" });
}

function receive(zone, { views, findings, bridges }) {
  let grown = { ...zone, views: [...(zone.views ?? []), ...views] };
  if (findings.length)
    grown = setIn(grown, ["detection", "findings"], [...(zone.detection?.findings ?? []), ...findings]);
  for (const bridge of bridges) {
    const others = grown.bridges ?? [];
    const name = others.some((other) => other.name === bridge.name) ? freeName("Bridge", others) : bridge.name;
    grown.bridges = [...others, { ...bridge, name }];
  }
  return grown;
}

/** Bring images into the current zone with what is drawn on them. A zone that this leaves empty goes. */
export async function moveHere(images) {
  await findPhotos(
    images,
    [...images].filter((image) => !zonesShowing(image).length),
  );
  const current = currentZone();
  const moving = new Set([...images].filter((image) => !zoneImages(current).has(image) && !photos.has(image)));
  let target = current;
  const kept = zones().flatMap((zone) => {
    if (zone === current) return [zone];
    const { rest, taken } = withdraw(zone, moving);
    if (!taken.views.length) return [zone];
    target = receive(target, taken);
    return rest.views?.length || partsOf(rest).length ? [rest] : [];
  });
  const unused = [...moving].filter((image) => !zoneImages(target).has(image));
  target = receive(target, { views: unused.map((image) => ({ image, surface: "auto" })), findings: [], bridges: [] });
  const [index, emptied] = [kept.indexOf(current), zones().length - kept.length];
  if (moving.size) commit({ ...state.data, zones: kept.with(index, target) });
  update({ ...AFRESH, zone: index, ticked: new Set() });
  const gone = emptied ? ` Removed ${count(emptied, "zone")} that this left empty.` : "";
  toast(`Moved ${count(moving.size, "image")} into ${zoneName(current)}.${gone}`);
}

/** Give other images this image's regions and exclusions. Scales stay with their own image. */
export async function copyRegion(images) {
  const { image: from, zone: index, data } = state;
  const regions = viewsHere().map(({ item }) => regionOf(item));
  const others = [...images].filter((image) => image !== from);
  const grids = await findPhotos(images, [from, ...others]);
  const alike = new Set(others.filter((image) => grids[image] && String(grids[image]) === String(grids[from])));
  const views = separated(data.zones[index].views, alike);
  for (const image of alike) {
    const places = views.flatMap((view, place) => (shows(view, image) ? [place] : []));
    // A stated area was that of the old region.
    const base = places.length ? omit(views[places[0]], [...SHAPE_KEYS, "exclude", "surface", "area"]) : { image };
    for (const place of places.toReversed()) views.splice(place, 1);
    views.splice(places[0] ?? views.length, 0, ...regions.map((region) => ({ ...base, ...region })));
  }
  if (alike.size) edit(["zones", index, "views"], views);
  update({ ...AFRESH, ticked: new Set() });
  const unlike = others.filter((image) => !photos.has(image)).length - alike.size;
  const left = unlike ? ` Left out ${count(unlike, "image")} of another size or orientation.` : "";
  toast(`Copied the region to ${count(alike.size, "image")} in ${zoneName(data.zones[index])}.${left}`);
}
