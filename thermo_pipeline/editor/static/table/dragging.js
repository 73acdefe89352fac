// Dragging pictures. The browser's own dragging ends when its source is scrolled off the table, so this follows the
// pointer itself.

import { $, show } from "../core/dom.js";
import { count } from "../core/words.js";

const DRAG_PX = 6;
const EDGE_PX = 50;
const SCROLL_PX = 14;
const targets = new WeakMap();

/** Let an element take pictures. */
export function dropTarget(element, take) {
  element.dataset.drop = "";
  targets.set(element, take);
  return element;
}

/** Follow a press. If it moves, `pictures()` gives what it carries. */
export function followPress(press, pictures) {
  const ended = new AbortController();
  let [at, carried, over] = [press, null, null];
  const aim = () => {
    over?.classList.remove("over");
    over = document.elementFromPoint(at.clientX, at.clientY)?.closest("[data-drop]");
    over?.classList.add("over");
  };
  const scroll = () => {
    if (ended.signal.aborted) return;
    for (const list of [$("table"), $("zones")]) {
      const { left, right, top, bottom } = list.getBoundingClientRect();
      const inside = at.clientX > left && at.clientX < right && at.clientY > top;
      if (inside) list.scrollBy(0, SCROLL_PX * ((at.clientY > bottom - EDGE_PX) - (at.clientY < top + EDGE_PX / 2)));
    }
    aim();
    requestAnimationFrame(scroll);
  };
  const move = (event) => {
    at = event;
    if (!carried && Math.hypot(at.clientX - press.clientX, at.clientY - press.clientY) > DRAG_PX) {
      carried = pictures();
      show($("carried"), count(carried.size, "picture"));
      scroll();
    }
    $("carried").hidden = !carried;
    $("carried").style.translate = `${at.clientX + 12}px ${at.clientY + 12}px`;
  };
  const end = ({ type, key }) => {
    if (type === "keydown" && key !== "Escape") return;
    ended.abort();
    if (carried) aim();
    over?.classList.remove("over");
    $("carried").hidden = true;
    if (over && type === "pointerup") targets.get(over)(carried);
  };
  addEventListener("pointermove", move, { signal: ended.signal });
  for (const type of ["pointerup", "pointercancel", "keydown"]) addEventListener(type, end, { signal: ended.signal });
}
