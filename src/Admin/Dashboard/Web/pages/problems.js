import { get } from "../core/api.js";
import { h } from "../core/dom.js";
import { live } from "../core/live.js";
import { every, remote } from "../core/remote.js";
import { card, code, empty, heading } from "../parts/blocks.js";
import { findingList } from "../parts/findings.js";
import { pager } from "../parts/table.js";

const SHOWN = 200;

export const problemsBadge = ({ checkErrors, checkWarnings }) => [checkErrors + checkWarnings, checkErrors > 0 ? "error" : "warning"];

export function problemsPage(root) {
  const body = h("div");
  root.append(heading("Problems", ["What ", code("ztp check"), " finds. An error holds only the switches that it concerns."]),
    body);
  const load = remote(body, () => get("problems", { limit: SHOWN }), ({ items, next }) => card(null, items.length === 0
    ? empty("No problems", "The settings, profiles and images are in order. They are checked again whenever a file changes.")
    : [findingList(items), next && pager([`The first ${SHOWN}. `, code("ztp check"), " lists all."])]));
  return () => load([live.overview.siteDigest, every(3)].join());
}
