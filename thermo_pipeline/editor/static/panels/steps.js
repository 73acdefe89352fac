// The steps of the job, each with its screen.

import { $, button, html, show, watcher } from "../core/dom.js";
import { onChange, state, update } from "../core/store.js";

const SCREENS = { pictures: "Pictures", site: "Site and prices", zones: "Zones", review: "Review", report: "Report" };

const steps = Object.entries(SCREENS).map(([screen, label], index) =>
  button([html("b", {}, index + 1), label], () => update({ screen, tool: "select", draft: null, picked: null }), {
    role: "tab",
    value: screen,
    "aria-label": label,
  }),
);
show($("steps"), steps);

const screenMoved = watcher();

onChange(() => {
  if (state.screen && screenMoved(state.screen)) {
    document.body.dataset.screen = state.screen;
    $("toast").hidden = true;
    for (const step of steps) step.setAttribute("aria-selected", step.value === state.screen);
    update();
  }
});
