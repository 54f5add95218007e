import { h, patch } from "../core/dom.js";
import { bytes, capital, count, number, since } from "../core/format.js";
import { live } from "../core/live.js";
import { href, switchHref } from "../core/route.js";
import { STATES, allSwitches, isUrgent, nameOf, needsAttention, urgency } from "../core/switches.js";
import { card, code, empty, heading, muted, pill } from "../parts/blocks.js";
import { downloadList } from "../parts/downloads.js";
import { fleetGrid } from "../parts/grid.js";

const SHOWN_APART = 3;
const SHOWN_DOWNLOADS = 8;

export function overviewPage(root) {
  const [top, summary, attention, downloads, welcome] = [h("div"), h("div"), h("div"), h("div"), h("div")];
  const grid = fleetGrid();
  const fleet =
    h("div.stack", null, summary, h("div.split", null, h("div.stack", null, attention, downloads), card("Fleet", grid.element)));
  root.append(top, welcome, fleet);
  return () => {
    const { states } = live.overview;
    const total = live.switches.size;
    fleet.hidden = total === 0;
    patch(top,
      heading("Overview", total > 0 && `${number(states.provisioned)} of ${count(total, "switch", "switches")} provisioned`));
    patch(welcome, total === 0 && firstSteps());
    patch(summary, counts(states));
    patch(attention, attentionCard());
    patch(downloads, downloadsCard(live.overview.downloads));
    grid.update();
  };
}

const firstSteps = () => card(null, empty("No switches yet",
  "Put a ", code("startup.yaml"), " in ", code("profiles/SERIAL/"),
  " and power the switch on. One with no profile waits in the inbox. ",
  "If a switch is on and does not show, look at the ",
    h("a", { href: href("leases", { tab: "unanswered" }) }, "unanswered packets"), "."));

function counts(states) {
  const names = Object.keys(STATES);
  const tile = (state) => h("a", {
    href: href("switches", { state }),
    title: STATES[state],
    class: states[state] === 0 ? "none" : isUrgent(state) && "urgent",
    "data-tone": state,
  }, h("b", null, number(states[state])), h("span", null, h("i.mark", { "data-tone": state }), capital(state)));
  return card(null,
    h("div.counts", null, names.map(tile)),
    h("div.shares", null,
      names.filter((state) => states[state] > 0).map((state) => h("i", { "data-tone": state, style: `flex: ${states[state]}` }))));
}

/** A whole rack often waits for one reason, so switches with the same cause share a row once there are too many to list. */
function attentionCard() {
  const items = allSwitches().filter(needsAttention).sort((a, b) => urgency(a) - urgency(b));
  const groups = items.length > SHOWN_APART
    ? [...Map.groupBy(items, (item) => item.state + item.cause).values()]
    : items.map((item) => [item]);
  const all = items.length > SHOWN_APART
    && h("a", { href: href("switches", { state: "failed,stalled,waiting" }) }, `All ${number(items.length)}`);
  return card(["Needs attention", all], items.length === 0
    ? empty("Nothing needs you", "No switch has failed, stalled or is kept waiting.")
    : h("div.list", null, groups.map(attentionRow)));
}

function attentionRow([item, ...others]) {
  const target = item.unknown ? href("inbox") : others.length > 0 ? href("switches", { state: item.state }) : switchHref(item.id);
  return h("a", { href: target, "data-row": true, "data-key": item.id },
    h("div.row", null,
      pill(item.state),
      h("b", null, nameOf(item)),
      others.length > 0 && muted(`and ${number(others.length)} more`),
      h("span.end", null, since(item.since))),
    h("p", null, item.reason, " ", muted(item.nextStep)));
}

function downloadsCard(downloads) {
  const rate = downloads.reduce((sum, download) => sum + download.bytesPerSecond, 0);
  const total = downloads.length > 0 && muted(`${number(downloads.length)} at ${bytes(rate)}/s`);
  return card(["Downloads", total], downloads.length === 0
    ? empty("None in progress", "An image on its way to a switch shows here, with its rate and the time left.")
    : downloadList(downloads.slice(0, SHOWN_DOWNLOADS)));
}
