// Opening and saving the file.

import { call, send } from "./api.js";
import { $, html, tell } from "./dom.js";
import { zones } from "./model.js";
import { endGesture, isDirty, onChange, redo, state, undo, update } from "./store.js";
import { chooseZone } from "./zoning.js";

function* patternsIn(value) {
  if (!value || typeof value !== "object") return;
  if (typeof value.image === "string") yield value.image;
  for (const inner of Object.values(value)) yield* patternsIn(inner);
}

export async function openFile() {
  const file = await call("open");
  const images = new Set(file.images);
  const patterns = [...new Set(patternsIn(file.data))].filter((pattern) => !images.has(pattern));
  const matches = new Map(Object.entries(patterns.length ? await call("matches", { patterns }) : {}));
  // Sections that the page adds later go above the zones.
  const sections = ["inspection", "report", "conditions", "climate", "energy", "materials", "repairs"];
  const data = { ...Object.fromEntries(sections.map((key) => [key, null])), ...file.data };
  update({ ...file, data, saved: data, images, matches });
  chooseZone(0);
  update({ screen: zones().length ? "zones" : "pictures" });
}

async function download() {
  const file = await send("download", { version: state.version, data: state.data }).then(
    (response) => response.blob(),
    () => new Blob([JSON.stringify(state.data, null, 1)]), // with no server: JSON, which is also YAML
  );
  const href = URL.createObjectURL(file);
  html("a", { href, download: state.name.replace(/(\.ya?ml)?$/i, "-edited.yaml") }).click();
}

function discardAndReload() {
  update({ saved: state.data });
  location.reload();
}

export function explain(title, error) {
  const choices = isDirty() ? { "Download my version": download } : {};
  if (error.status !== 409) return tell(title, error.message, choices);
  choices[isDirty() ? "Discard my edits and reload" : "Reload"] = discardAndReload;
  tell(title, `${error.message} It was not overwritten.`, choices);
}

async function write() {
  const { data } = state;
  endGesture();
  try {
    if (isDirty()) update({ ...(await call("save", { version: state.version, data })), saved: data });
    return true;
  } catch (error) {
    explain("Not saved", error);
    return false;
  }
}

let saving = Promise.resolve();

/** Saves one after the other, so that each knows the version that the last one wrote. */
export function save() {
  saving = saving.then(write);
  return saving;
}

for (const [id, act] of Object.entries({ undo, redo, save })) $(id).addEventListener("click", act);

addEventListener("beforeunload", (event) => {
  if (isDirty()) event.preventDefault();
});

onChange(() => {
  const { title } = state.data.inspection ?? {};
  $("title").textContent = typeof title === "string" ? title : state.name;
  $("saved").textContent = isDirty() ? "not saved" : "saved";
  $("saved").title = state.name;
  $("saved").className = isDirty() ? "needed" : "quiet";
  document.title = `${isDirty() ? "• " : ""}${$("title").textContent} – thermo`;
  $("save").disabled = !isDirty();
  $("undo").disabled = !state.past.length;
  $("redo").disabled = !state.future.length;
});
