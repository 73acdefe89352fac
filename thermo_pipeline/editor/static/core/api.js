// Requests to the server. Addresses are relative, so each carries the token that is in the page's own.

import { html } from "./dom.js";

const SETTLE_MS = 60;
const STOPPED = "The editor has stopped; its terminal may have been closed. Start thermo annotate again.";

export async function send(name, body = {}, signal = undefined) {
  const headers = { "Content-Type": "application/json" };
  let response;
  try {
    response = await fetch(`api/${name}`, { method: "POST", headers, body: JSON.stringify(body), signal });
  } catch (error) {
    throw signal?.aborted ? error : Object.assign(new Error(STOPPED), { stopped: true });
  }
  if (response.ok) return response;
  const answer = await response.json().catch(() => ({ message: response.statusText }));
  throw Object.assign(new Error(answer.message), { status: response.status, problems: answer.problems });
}

export const call = async (...request) => (await send(...request)).json();

export const pictureUrl = (kind, image) => `${kind}?image=${encodeURIComponent(image)}`;

/** A picture that is scrolled past asks for nothing. */
export function thumbnail(image, scrolling) {
  const element = html("img", { alt: "", draggable: "false" });
  element.addEventListener("error", () => element.replaceWith(html("span", { class: "blank" }, "No temperatures")));
  const load = () => element.isConnected && element.setAttribute("src", pictureUrl("thumbnail", image));
  setTimeout(load, scrolling ? SETTLE_MS : 0);
  return element;
}
