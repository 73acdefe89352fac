// Keeps the picture and every zone's figures up with the edits. The current zone goes first.

import { call } from "./api.js";
import { toast, watcher } from "./dom.js";
import { currentZone, narrowed, surroundings, zones } from "./model.js";
import { onChange, state, update } from "./store.js";

const PAUSE_MS = 180;

/** One request at a time. A new one waits for a pause in the editing, and drops the one before. */
function channel() {
  let controller;
  let timer;
  return (name, body, wait, deliver) => {
    controller?.abort();
    clearTimeout(timer);
    controller = new AbortController();
    const { signal } = controller;
    timer = setTimeout(async () => {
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

const requestPreview = channel();
const [editMoved, previewMoved] = [watcher(), watcher()];

function followImage() {
  const { image, zone } = state;
  if (!editMoved(state.data, zone, image) || !image) return;
  const data = narrowed();
  if (!previewMoved(image, zone, JSON.stringify(data))) return;
  const wait = state.preview?.image === image ? PAUSE_MS : 30;
  requestPreview("preview", { image, data }, wait, (answer) => {
    if (answer.error?.stopped && state.preview?.image === image) return;
    const temperatures = unpack(answer.temperatures, Float32Array);
    const [region, labels] = [unpack(answer.region, Uint8Array), unpack(answer.labels, Uint16Array)];
    const leftOut = unpack(answer.left_out, Uint8Array);
    update({ preview: { ...answer, image, zone, temperatures, region, leftOut, labels } });
  });
}

/** The picture of the current image, once it has come. */
export const picture = () => (state.preview?.image === state.image && state.preview.width ? state.preview : null);

const requestFigures = channel();
const [dataMoved, surroundingsMoved] = [watcher(), watcher()];
let answers = new WeakMap();
let asked = null;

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
  const zone = [currentZone(), ...zones()].find((each) => each && !answerFor(each));
  if (!zone || zone === asked) return;
  asked = zone;
  const wait = zone === currentZone() ? PAUSE_MS + 20 : 20;
  requestFigures("zone", { data: { ...surroundings(), zones: [zone] } }, wait, (answer) => {
    answers.set(zone, answer.error ? { problems: [{ path: [], message: answer.error.message }] } : answer);
    update();
  });
}

let last = {};

/** The current zone's answer; while a new one is on its way, the one before. */
export function latestAnswer() {
  const answer = answerFor(currentZone());
  if (answer || last.zone !== state.zone || last.zones !== zones().length) {
    last = { answer, zone: state.zone, zones: zones().length };
  }
  return last.answer;
}

/** The current zone's problems, with their paths in the whole file. */
export const problems = () =>
  (latestAnswer()?.problems ?? []).map((problem) => {
    const { path } = problem;
    return path[0] === "zones" && path.length > 1 ? { ...problem, path: path.with(1, state.zone) } : problem;
  });

onChange(followImage);
onChange(followZones);
