import { h, patch } from "../core/dom.js";
import { number, since } from "../core/format.js";
import { live } from "../core/live.js";
import { switchHref } from "../core/route.js";
import { allSwitches, byText, nameOf } from "../core/switches.js";
import { adopt, predecessorOf, replaceWith } from "../parts/actions.js";
import { card, empty, heading, mono, muted } from "../parts/blocks.js";
import { pager, table } from "../parts/table.js";

const SHOWN = 100;

export function inboxPage(root) {
  return () => {
    const all = allSwitches();
    const unknown = all.filter((item) => item.unknown).sort((a, b) => byText(a.since ?? "", b.since ?? "") || byText(a.id, b.id));
    patch(root,
      heading("Inbox", "Switches that no profile claims. Each waits, and goes on by itself once it has one."),
      card(null,
        unknown.length === 0
          ? empty("No unknown switches", "Rack a new switch or a spare and power it on. It shows up here within seconds.")
          : table(columns(all), unknown.slice(0, SHOWN), { key: (item) => item.id }),
        unknown.length > SHOWN && pager(`The ${SHOWN} longest waiting of ${number(unknown.length)}. Search finds the rest.`)));
  };
}

const columns = (all) => [
  ["Switch", (item) => h("a", { href: switchHref(item.id), "data-row": true }, item.id)],
  ["Product", (item) => item.product],
  ["Relay port", (item) => cabling(item, predecessorOf(item, all))],
  ["Address", (item) => mono(item.addresses[0])],
  ["MAC", (item) => mono(item.macs[0]), "minor"],
  ["Waiting", (item) => since(item.since), "right"],
  ["", actions, "right actions"],
];

const cabling = (item, predecessor) => [
  item.relayPorts.join(", ") || muted("Not relayed"),
  predecessor && h("div.muted", null, "where ", h("a", { href: switchHref(predecessor.id) }, nameOf(predecessor)), " was"),
];

const actions = (item) => live.caller.isAdmin && (item.serial
  ? h("div.row", null,
    h("button.primary", { onclick: () => adopt(item) }, "Adopt…"),
    h("button", { onclick: () => replaceWith(item) }, "Replace a switch…"))
  : muted("It has not told its serial yet"));
