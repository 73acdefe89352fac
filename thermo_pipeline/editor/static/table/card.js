// What is on the camera's card: each file's time and hottest temperature, and the groups that they seem to make.

import { call } from "../core/api.js";
import { watcher } from "../core/dom.js";
import { figuresSettled } from "../core/feedback.js";
import { zoneImages, zones } from "../core/model.js";
import { state, update } from "../core/store.js";

const BATCH = 40;

export const asideImages = () => new Set(Array.isArray(state.data.set_aside) ? state.data.set_aside : []);

/** The files that are in no zone, and not set aside. */
export function unplaced() {
  const placed = new Set([...asideImages(), ...zones().flatMap((zone) => [...zoneImages(zone)])]);
  return [...state.images].filter((image) => !placed.has(image));
}

export const isReading = () => state.glances.size < state.images.size;

const namedMoved = watcher();
let named = new Set();

/** A photo or a document. One that a view names is shown all the same, as that view may know how to read it. */
export function isPlainFile(image) {
  if (namedMoved(state.data.zones))
    named = new Set(zones().flatMap((zone) => (zone.views ?? []).map((view) => view.image)));
  const { thermal, fault } = state.glances.get(image) ?? {};
  return thermal === false && !fault && !named.has(image);
}

/** The proposals, less what has been placed since. */
export function openProposals() {
  const free = new Set(unplaced());
  return (state.proposals ?? [])
    .map((group) => ({ ...group, images: group.images.filter((image) => free.has(image)) }))
    .filter(({ images }) => images.length);
}

export async function propose() {
  update({ proposals: null });
  update({ proposals: (await call("groups", { images: unplaced() })).groups });
}

/** A batch at a time, so that pictures and edits are answered in between. */
export async function readCard() {
  const images = [...state.images];
  for (let start = 0; start < images.length; start += BATCH) {
    await figuresSettled();
    const batch = await call("glances", { images: images.slice(start, start + BATCH) });
    update({ glances: new Map([...state.glances, ...Object.entries(batch)]) });
  }
  await propose();
}
