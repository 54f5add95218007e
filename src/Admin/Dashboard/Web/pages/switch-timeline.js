import { get, switchPath } from "../core/api.js";
import { h } from "../core/dom.js";
import { bytes, capital, clock, day } from "../core/format.js";
import { card, empty } from "../parts/blocks.js";

const TONES = { refusal: "warning", operator: "open", run: "open" };

export const timelineTab = {
  load: (id) => get(switchPath(id, "timeline"), { limit: 10000 }),
  render: ({ items }) => card(null, items.length === 0
    ? empty("It has not appeared yet", "Cable its management port and power it on. It shows here with its first DHCP request.")
    : h("ol.timeline", null, items.toReversed().map((entry, index, all) => [
      (index === 0 || day(entry.at) !== day(all[index - 1].at)) && h("li.day", null, day(entry.at)),
      line(entry),
    ]))),
};

function line({ at, kind, text, count, lastAt, transfer }) {
  const figures = [
    transfer && `${bytes(transfer.bytes)} at ${bytes(transfer.bytes / Math.max(transfer.seconds, 1e-6))}/s`,
    transfer?.sha256 && `SHA-256 ${transfer.sha256.slice(0, 12)}`,
    lastAt && `${count} times, last at ${clock(lastAt)}`,
  ].filter(Boolean);
  return h("li", { "data-kind": kind, "data-tone": kind === "state" ? text.split(":")[0] : TONES[kind] },
    h("time", { datetime: at }, clock(at)),
    h("i"),
    h("span.kind", null, kind === "dhcp" ? "DHCP" : capital(kind)),
    h("div", null, h("p", null, text), figures.length > 0 && h("small", { title: transfer?.sha256 }, figures.join(" · "))));
}
