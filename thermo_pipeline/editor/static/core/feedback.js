// Keeps the picture, the figures and the review up with the edits. The current zone's figures go first.

import { call } from "./api.js";
import { toast, watcher } from "./dom.js";
import { asPicture, withBridgesOf } from "./maps.js";
import { currentZone, decoding, isStitched, narrowed, surroundings, wholeZone, zoneImages, zones } from "./model.js";
import { getIn, onChange, state, update } from "./store.js";

const KEYSTROKE_MS = 15;
const PAUSE_MS = 60;
const IDLE_MS = 300;
const HURRIED_FROM_IMAGES = 3;

/** One request at a time. A new one waits for a pause in the editing, and drops the one before. With no name, it only drops it. */
function channel() {
  let controller;
  let timer;
  return (name, body, wait, deliver) => {
    controller?.abort();
    clearTimeout(timer);
    if (!name) return;
    controller = new AbortController();
    const { signal } = controller;
    timer = setTimeout(async () => {
      if (name !== "zone" && wait > KEYSTROKE_MS) await figuresSettled(IDLE_MS);
      const answer = await call(name, body, signal).catch((error) => ({ error }));
      if (signal.aborted) return;
      if (answer.error?.stopped) toast(answer.error.message);
      deliver(answer);
    }, wait);
  };
}

function unpack(text, Kind) {
  if (!text) return null;
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  return new Kind(bytes.buffer);
}

const unpacked = (answer) => ({
  ...answer,
  temperatures: unpack(answer.temperatures, Float32Array),
  region: unpack(answer.region, Uint8Array),
  leftOut: unpack(answer.left_out, Uint8Array),
  labels: unpack(answer.labels, Uint16Array),
});

const requestPreview = channel();
const [editMoved, previewMoved] = [watcher(), watcher()];

function followImage() {
  const { image, zone } = state;
  if (!["zones", "review"].includes(state.screen) || !editMoved(state.data, zone, image) || !image) return;
  const data = narrowed();
  if (!previewMoved(image, zone, JSON.stringify(data))) return;
  const wait = state.preview?.image === image ? PAUSE_MS : KEYSTROKE_MS;
  requestPreview("preview", { image, data }, wait, (answer) => {
    if (answer.error?.stopped && state.preview?.image === image) return;
    update({ preview: { ...unpacked(answer), image, zone } });
  });
}

const requestMaps = channel();
const [mapEditMoved, mapsMoved] = [watcher(), watcher()];

function followMaps() {
  const { zone, screen } = state;
  if (!mapEditMoved(state.data, zone, screen)) return;
  const data = ["zones", "review"].includes(screen) && isStitched() && wholeZone();
  if (!mapsMoved(zone, JSON.stringify(data))) return;
  requestMaps(data && "maps", { data }, state.stitched?.zone === zone ? PAUSE_MS : KEYSTROKE_MS, (answer) => {
    const maps = (answer.maps ?? []).map((map) => asPicture({ ...unpacked(map), zone }));
    update({ stitched: { zone, maps } });
  });
}

/** The current zone's maps; null until they have come. */
export const mapsHere = () => (!isStitched() ? [] : state.stitched?.zone === state.zone ? state.stitched.maps : null);

/** The map that holds the current picture. */
export const mapHere = () => mapsHere()?.find(({ frames }) => frames.some(({ image }) => image === state.image));

export const showsMap = () =>
  state.mapWanted && state.screen === "zones" && state.tool === "select" && mapsHere()?.length !== 0;

const partsMoved = watcher();
let composed = null;

/** What the stage shows, once it has come: the current image, or its zone's map. */
export function picture() {
  if (showsMap()) return mapHere() ?? mapsHere()?.[0] ?? null;
  const frame = state.preview?.image === state.image && state.preview.width ? state.preview : null;
  const [map, waiting] = [mapHere(), !mapsHere()];
  if (!frame || !(map || waiting)) return frame;
  if (partsMoved(frame, map)) composed = map ? withBridgesOf(map, frame) : { ...frame, bridges: [], peaks: [] };
  return composed;
}

const requestFigures = channel();
const [dataMoved, surroundingsMoved] = [watcher(), watcher()];
let answers = new WeakMap();
let asked = null;
let last = {};
let decoded = {};
/** The other zones wait for a pause after each edit, but not after one another. */
let idleData = null;

function forgetStaleAnswers() {
  if (!dataMoved(state.data) || !surroundingsMoved(JSON.stringify(surroundings()))) return;
  answers = new WeakMap();
  asked = null;
}

/** A zone's figures or problems, if they are up to date. */
export function answerFor(zone) {
  forgetStaleAnswers();
  return answers.get(zone);
}

function followZones() {
  const wanted = { zones: [currentZone(), ...zones()], pictures: zones(), site: [currentZone()] }[state.screen];
  const zone = wanted?.find((each) => each && !answerFor(each));
  if (!zone || zone === asked) return;
  asked = zone;
  const wait = zone === currentZone() || state.data === idleData ? KEYSTROKE_MS : IDLE_MS;
  const data = { ...surroundings(), zones: [zone] };
  const current = answers;
  const inFull = (after) =>
    requestFigures("zone", { data }, after, (answer) => {
      if (zone === currentZone()) decoded = { zone: state.zone, decoding: decoding(zone) };
      else idleData = state.data;
      current.set(zone, answer.error ? { problems: [{ path: [], message: answer.error.message }] } : answer);
      update();
    });
  const allAgain = zone === currentZone() && decoded.zone === state.zone && decoded.decoding !== decoding(zone);
  if (!allAgain || !last.answer?.figures || isStitched() || zoneImages(zone).size < HURRIED_FROM_IMAGES)
    return inFull(wait);
  // The watts come sooner by themselves, and the bridges follow.
  requestFigures("zone", { data, hurried: true }, wait, ({ figures }) => {
    if (figures && zone === currentZone())
      last.answer = { ...last.answer, figures: { ...figures, bridge_excess_w: null } };
    update();
    inFull(0);
  });
}

/** The current zone's answer; while a new one is on its way, the one before. */
export function latestAnswer() {
  const answer = answerFor(currentZone());
  if (answer || last.zone !== state.zone || last.zones !== zones().length) {
    last = { answer, zone: state.zone, zones: zones().length };
  }
  return last.answer;
}

/** Work that can wait lets the current zone's figures go first. */
export async function figuresSettled(mostMs = Infinity) {
  const isBusy = () => state.screen === "zones" && currentZone() && !answerFor(currentZone());
  for (const end = Date.now() + mostMs; isBusy() && Date.now() < end; ) await pause(KEYSTROKE_MS);
}

export const pause = (milliseconds) => new Promise((resume) => setTimeout(resume, milliseconds));

const [requestCheck, requestReview] = [channel(), channel()];
const [checkMoved, reviewMoved] = [watcher(), watcher()];
const failed = ({ error }) => error && { problems: [{ path: [], message: error.message }], doubts: [] };

function followWhole() {
  const { data, screen } = state;
  if (!screen) return;
  if (checkMoved(data)) {
    requestCheck("check", { data }, state.checked ? IDLE_MS : 3 * IDLE_MS, (answer) =>
      update({ checked: failed(answer) ?? answer }),
    );
  }
  const wanted = ["review", "report"].includes(screen) && !isReviewFresh() && data;
  if (!reviewMoved(wanted)) return;
  // Leaving the review drops its request, which would hold up the zone's figures.
  requestReview(wanted && "review", { data }, screen === "review" ? KEYSTROKE_MS : IDLE_MS, (answer) =>
    update({ review: { ...(failed(answer) ?? answer), data } }),
  );
}

export const isReviewFresh = () => state.review?.data === state.data;

/** The typed values that can be read in two ways, and that the user has not settled. */
export const doubts = () =>
  (state.checked?.doubts ?? []).filter(
    ({ path, typed }) => !state.settled.has(typed) && getIn(state.data, path) !== undefined,
  );

/** The current zone's problems, with their paths in the whole file. */
export const zoneProblems = () =>
  (latestAnswer()?.problems ?? []).map((problem) => {
    const { path } = problem;
    return path[0] === "zones" && path.length > 1 ? { ...problem, path: path.with(1, state.zone) } : problem;
  });

/** The problems that the fields on the screen should show. */
export function problems() {
  const own = state.screen === "report" ? (state.review?.problems ?? []) : zoneProblems();
  return [...own, ...(state.checked?.problems ?? []).filter(({ path }) => path[0] !== "zones")];
}

onChange(followImage);
onChange(followZones);
onChange(followMaps);
onChange(followWhole);
