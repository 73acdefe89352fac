// Each part of the page paints itself whenever the state changes.

import "./panels/header.js";
import "./forms/site.js";
import "./keys.js";
import "./panels/figures.js";
import "./panels/panel.js";
import "./panels/report.js";
import "./stage/caption.js";
import "./stage/thermogram.js";
import { tell } from "./core/dom.js";
import { openFile } from "./core/saving.js";
import { readCard } from "./table/card.js";

addEventListener("unhandledrejection", ({ reason }) => tell("That did not work", reason.message));

openFile().then(readCard, (error) =>
  tell("The inspection cannot be opened", error.message, { "Try again": () => location.reload() }),
);
