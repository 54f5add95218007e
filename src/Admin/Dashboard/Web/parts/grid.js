import { h } from "../core/dom.js";
import { live } from "../core/live.js";
import { href, switchHref } from "../core/route.js";
import { allSwitches, byText, nameOf } from "../core/switches.js";

/** Up to this many switches, each cell has room for a name. */
const LABELLED_UP_TO = 160;

/** A cell for each switch, by rack. It keeps its elements and touches only those that change, which keeps 10,000 quick. */
export function fleetGrid() {
  const element = h("div.racks");
  const cells = new Map();
  let revision;
  return { element, update };

  function update() {
    if (revision === live.revision) {
      return;
    }
    revision = live.revision;
    const items = allSwitches();
    const isInPlace = (item, old = cells.get(item.id)?.item) => old && old.rack === item.rack && old.hostname === item.hostname;
    if (items.length !== cells.size || !items.every((item) => isInPlace(item))) {
      arrange(items);
    }
    for (const item of items) {
      const cell = cells.get(item.id);
      if (cell.link.dataset.tone !== item.state) {
        cell.link.dataset.tone = item.state;
        cell.link.title = `${nameOf(item)}: ${item.state}`;
      }
    }
  }

  function arrange(items) {
    const isLabelled = items.length <= LABELLED_UP_TO;
    const racks = [...Map.groupBy(items, (item) => item.rack)].sort(([a], [b]) => !a - !b || byText(a, b));
    cells.clear();
    element.classList.toggle("labelled", isLabelled);
    element.replaceChildren(...racks.map(([rack, members]) => h(rack ? "section.rack" : "section.rack.loose", null,
      (rack || racks.length > 1) && h("h3", null,
        rack ? h("a", { href: href("switches", { rack }) }, rack) : "No rack",
        h("span.muted", null, members.length)),
      h("div.cells", null, members.sort((a, b) => byText(nameOf(a), nameOf(b))).map((item) => {
        // The keyboard goes from rack to rack; thousands of stops would trap it.
        const link = h("a.cell", { href: switchHref(item.id), tabindex: -1 }, isLabelled && h("span", null, nameOf(item)));
        cells.set(item.id, { item, link });
        return link;
      })))));
  }
}
