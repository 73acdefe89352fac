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
} from "./model.js";
import { commit, edit, setIn, state, update } from "./store.js";
import { count, zoneName } from "./words.js";

const QUICK_IMAGES = 50;
const AFRESH = { selected: null, picked: null, draft: null, firstEdge: null, mapWanted: false };

export function chooseZone(index) {
  const images = zoneImages(zones()[index]);
  const image = images.has(state.image) ? state.image : ([...images][0] ?? null);
  update({ ...AFRESH, zone: index, image, mapWanted: true });
}

/** Show an image, and go to its zone if the current one does not have it. */
export function chooseImage(image) {
  const owner = zones().findIndex((zone) => zoneImages(zone).has(image));
  const stays = owner < 0 || state.tool === "patch" || zoneImages(currentZone()).has(image);
  update({ ...AFRESH, image, zone: stays ? state.zone : owner });
}

const newView = (image) => ({ image, surface: "auto" });

/** Another zone on the current picture; or, for a `reading`, one with no picture. */
export function addZone(reading = false) {
  const image = reading ? null : state.image;
  const zone = { name: freeName("Zone", zones()), geometry: { shape: "wall" } };
  edit(["zones", zones().length], image ? { ...zone, views: [newView(image)] } : zone);
  update({ ...AFRESH, zone: zones().length - 1, image, screen: "zones", tab: "zone" });
}

/** The zones, and one more for each of some proposals. */
function withProposals(proposals) {
  const all = [...zones()];
  for (const { name, images, stitch } of proposals) {
    all.push({
      name: all.some((zone) => zone.name === name) ? freeName(name, all) : name,
      geometry: { shape: "wall" },
      ...(stitch && images.length > 1 && { stitch: "true" }),
      views: images.map(newView),
    });
  }
  return all;
}

/** The data with these zones. The first ones date the survey, by the camera's clock. */
function withZones(all) {
  const data = { ...state.data, zones: all.length ? all : null };
  const [image] = zones().length || data.inspection?.date ? [] : zoneImages(all[0]);
  const day = state.glances.get(image)?.taken_at?.slice(0, 10);
  return day ? setIn(data, ["inspection", "date"], day) : data;
}

export function accept(proposals) {
  commit(withZones(withProposals(proposals)));
  chooseZone(state.zone);
}

/** The plant studies name their zones, so they follow a new name. */
export function withName(index, name) {
  const before = zones()[index].name ?? null;
  let data = setIn(state.data, ["zones", index, "name"], name);
  const shared = zones().some((zone, other) => other !== index && zone.name === before);
  for (const study of ["balance", "boiler"]) {
    const names = data[study]?.zones;
    // While the name passes through another zone's, the list holds it twice, and either may move on.
    const place = Array.isArray(names) ? names.lastIndexOf(before) : -1;
    if (place >= 0 && (!shared || names.indexOf(before) < place)) data = setIn(data, [study, "zones", place], name);
  }
  return data;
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
  divide(["bridges"], zone.bridges ?? [], (bridge) => bridge.views?.length && bridge.views.every(goes));
  for (const { part, path } of partsOf(rest)) {
    const left = separated(part?.views, images).filter((view) => !goes(view));
    if (part?.views?.some(goes)) rest = setIn(rest, [...path, "views"], left.length ? left : undefined);
  }
  return { rest, taken };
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
  let grown = views.length ? { ...zone, views: [...(zone.views ?? []), ...views] } : { ...zone };
  if (findings.length)
    grown = setIn(grown, ["detection", "findings"], [...(zone.detection?.findings ?? []), ...findings]);
  for (const bridge of bridges) {
    const others = grown.bridges ?? [];
    const name = others.some((other) => other.name === bridge.name) ? freeName("Bridge", others) : bridge.name;
    grown.bridges = [...others, { ...bridge, name }];
  }
  return grown;
}

/**
 * Take images out of all of some zones but `target`, which gets them with what is drawn on them. With no target they
 * go nowhere, or `aside`. A zone that this leaves empty goes.
 */
function shareOut(all, images, target = null, aside = false) {
  const moving = new Set([...images].filter((image) => !zoneImages(target).has(image) && !photos.has(image)));
  let grown = target;
  const kept = all.flatMap((zone) => {
    if (zone === target || ![...moving].some((image) => zoneImages(zone).has(image))) return [zone];
    const { rest, taken } = withdraw(zone, moving);
    grown &&= receive(grown, taken);
    return rest.views?.length || rest.surface_temperature || partsOf(rest).length ? [rest] : [];
  });
  const unused = [...moving].filter((image) => !zoneImages(grown).has(image));
  grown &&= receive(grown, { views: unused.map(newView), findings: [], bridges: [] });
  const others = [state.data.set_aside ?? []].flat().filter((image) => !images.has(image));
  const apart = aside ? [...others, ...moving] : others;
  const shared = kept.map((zone) => (zone === target ? grown : zone));
  if (moving.size) commit(setIn(withZones(shared), ["set_aside"], apart.length ? apart : undefined));
  chooseZone(Math.max(0, Math.min(state.zone, shared.length - 1)));
  if (target && state.screen === "zones") chooseZone(kept.indexOf(target));
  update({ marked: new Set() });
  const emptied = all.length - kept.length;
  if (emptied) toast(`Removed ${count(emptied, "zone")} that this left empty. Undo brings it back.`);
}

export async function moveInto(index, images) {
  await findPhotos(images, images);
  shareOut(zones(), images, zones()[index]);
}

/** Accept a proposal with these pictures added. */
export async function moveIntoNew(proposal, images) {
  await findPhotos(images, images);
  const all = withProposals([proposal]);
  shareOut(all, images, all.at(-1));
}

export async function release(images, aside = false) {
  await findPhotos(images);
  shareOut(zones(), images, null, aside);
}

export const setAside = (images) => release(images, true);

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
  update(AFRESH);
  const unlike = others.filter((image) => !photos.has(image)).length - alike.size;
  const left = unlike ? ` Left out ${count(unlike, "image")} of another size or orientation.` : "";
  toast(`Copied the region to ${count(alike.size, "image")} in ${zoneName(data.zones[index])}.${left}`);
}
