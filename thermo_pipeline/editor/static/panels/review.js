// The review: each finding in turn, the costliest first.

import { $, button, html, link, show, watcher } from "../core/dom.js";
import { isReviewFresh } from "../core/feedback.js";
import { isTrue, zoneIndex, zones } from "../core/model.js";
import { onChange, samePath, state, update } from "../core/store.js";
import { isUS } from "../core/units.js";
import { money, number, shortName, watts } from "../core/words.js";
import { onVerdict, restore, worthOf } from "../stage/bridges.js";

const isCurrent = ({ index, image, point_px }) =>
  index === state.zone && image === state.image && samePath(point_px, state.picked);

const queues = new WeakMap();

/** The detected findings, each with its zone's `index` and its `action`. One of known size goes by its own loss. */
function queue() {
  const { findings, actions } = state.review ?? {};
  if (!findings) return [];
  if (!queues.has(findings)) {
    const byBridge = new Map(actions.map((action) => [`${action.bridge} ${action.zone}`, action]));
    const rows = findings
      .filter(({ origin, point_px }) => origin !== "listed" && point_px)
      .map((finding) => ({ ...finding, action: byBridge.get(`${finding.number} ${finding.zone}`) }))
      .map((finding) => ({ ...finding, ...worthOf(finding) }));
    const key = rows.every(({ cost }) => cost != null) ? "cost" : "loss";
    const weight = (row) => Math.abs(row[key]);
    queues.set(
      findings,
      rows.sort((one, other) => !one.action - !other.action || weight(other) - weight(one)),
    );
  }
  const places = new Map(zones().map((zone, index) => [zone.name?.trim?.(), index]));
  const current = queues.get(findings).filter(({ zone }) => places.has(zone));
  return current.map((finding) => ({ ...finding, index: places.get(finding.zone) }));
}

/** The data has a verdict before the server has answered for it. */
const verdictInFile = ({ index, image, point_px }) =>
  zones()[index]?.detection?.findings?.find((each) => each.image === image && samePath(each.point, point_px));

const isPending = (finding) => finding.origin === "detected" && !verdictInFile(finding);

export function showFinding({ zone, image, point_px }) {
  update({ screen: "review", zone: zoneIndex(zone), image, picked: point_px, selected: null, tool: "select" });
}

export function stepFinding(step) {
  const findings = queue();
  const next = findings[findings.findIndex(isCurrent) + step];
  if (next) showFinding(next);
}

/** Go to the next that has no verdict; if there is none, stay. */
function advance() {
  const findings = queue();
  const place = findings.findIndex(isCurrent);
  const next = [...findings.slice(place + 1), ...findings.slice(0, Math.max(place, 0))].find(isPending);
  if (next) showFinding(next);
}

function row(finding) {
  const verdict = verdictInFile(finding);
  const status = isTrue(verdict?.dismiss) ? "✕" : isPending(finding) ? "" : "✓";
  const worth = finding.cost == null ? watts(finding.loss) : `${money(Math.abs(finding.cost))} a year`;
  return button(
    [
      html("span", { class: "clip" }, status && html("span", { class: "good" }, `${status} `), finding.title),
      html(
        "small",
        {},
        html("span", { class: "clip" }, finding.zone),
        html("span", {}, finding.sized ? worth : `≈ ${worth}`),
      ),
    ],
    () => showFinding(finding),
    { class: "zone", "aria-current": isCurrent(finding) },
  );
}

function dismissedRows() {
  const own = (zone, index) =>
    (zone.detection?.findings ?? []).map((item, place) => {
      const path = ["zones", index, "detection", "findings", place];
      const name = html("span", { class: "clip quiet" }, `✕ ${shortName(String(item.image))}`);
      return (
        isTrue(item.dismiss) &&
        html(
          "p",
          { class: "row dismissed" },
          name,
          link("Restore", () => restore({ path })),
        )
      );
    });
  return zones().flatMap(own).filter(Boolean);
}

function headline(findings) {
  const { review } = state;
  if (!review) return "Measuring…";
  if (!review.findings) return "Nothing to review yet";
  const left = findings.filter(isPending).length;
  return left
    ? `${number(left)} of ${number(findings.length)} to review`
    : findings.length
      ? "All reviewed"
      : "No findings";
}

onVerdict(advance);

const [queueMoved, arrived] = [watcher(), watcher()];

onChange(() => {
  const active = state.screen === "review";
  const fresh = arrived(active, active && isReviewFresh() && !state.picked);
  if (!active) return;
  if (fresh && isReviewFresh() && !state.picked) advance();
  if (!queueMoved(isUS(), state.review, state.data, state.picked)) return;
  const findings = queue();
  show($("queue-status"), headline(findings));
  show($("queue"), findings.filter((each) => !isTrue(verdictInFile(each)?.dismiss)).map(row), dismissedRows());
  $("queue").querySelector("[aria-current=true]")?.scrollIntoView({ block: "nearest" });
});
