import { get, switchPath } from "../core/api.js";
import { h, patch } from "../core/dom.js";
import { ago, capital, since } from "../core/format.js";
import { live } from "../core/live.js";
import { every, remote } from "../core/remote.js";
import { href, switchHref } from "../core/route.js";
import { STATES, nameOf } from "../core/switches.js";
import { adopt, forget, replace, replaceWith, toggleHold } from "../parts/actions.js";
import { card, empty, facts, heading, mono, notice, pill, tabs } from "../parts/blocks.js";
import { downloadList } from "../parts/downloads.js";
import { changesTab, planTab, runsTab } from "./switch-files.js";
import { timelineTab } from "./switch-timeline.js";

const TABS = { timeline: timelineTab, plan: planTab, runs: runsTab, changes: changesTab };

export function switchPage(root, route) {
  const id = route.path[1];
  const names = Object.keys(TABS).filter((name) => live.caller.isAdmin || !TABS[name].showsContent);
  const tab = names.includes(route.query.tab) ? route.query.tab : "timeline";
  const [top, body, side] = [h("div.stack"), h("div.stack"), h("div")];
  const detail = h("div.detail", null,
    h("div.stack", null, tabs(names.map((name) => [capital(name), switchHref(id, name), name === tab])), body), side);
  const loadTab = remote(body, () => TABS[tab].load(id), (data) => TABS[tab].render(data, id));
  root.append(top, detail);

  // A switch that was replaced is no longer among the live ones, but its history is still there.
  let retired;
  let askedAt;
  return update;

  function update() {
    if (!live.switches.has(id) && askedAt !== live.revision) {
      askedAt = live.revision;
      get(switchPath(id)).catch((error) => error).then((answer) => (retired = answer)).then(update);
    }
    const item = live.switches.get(id) ?? retired;
    detail.hidden = !item || item instanceof Error;
    if (detail.hidden) {
      patch(top, item && card(null, empty("No such switch", item.message)));
      return;
    }
    const downloads = live.overview.downloads.filter((download) => download.switch === item.id);
    patch(top, header(item), callout(item), downloads.length > 0 && card(null, downloadList(downloads)));
    patch(side, card("Details", details(item)));
    loadTab([JSON.stringify(item), live.overview.siteDigest, every(5)].join());
  }
}

function header(item) {
  const state = item.replacedBy ? pill("expected", "replaced") : pill(item.state);
  const about = item.replacedBy
    ? ["Replaced by ", h("a", { href: switchHref(item.replacedBy) }, item.replacedBy)]
    : `${STATES[item.state]}${item.since ? ` · ${since(item.since)}` : ""}`;
  return heading(h("span.row", null, nameOf(item), state, item.held && pill("warning", "held")),
    about, live.caller.isAdmin && actions(item));
}

const actions = (item) => [
  item.unknown && item.serial && [
    h("button.primary", { onclick: () => adopt(item) }, "Adopt…"),
    h("button", { onclick: () => replaceWith(item) }, "Replace a switch…"),
  ],
  (item.serial || item.lastSeen) && h("button", { onclick: () => toggleHold(item) }, item.held ? "Release" : "Hold"),
  item.profile && h("button", { onclick: () => replace(item) }, "Replace…"),
  item.lastSeen && h("button", { onclick: () => forget(item) }, "Forget…"),
];

const callout = (item) => item.reason && notice(item.state, item.reason, `Next: ${item.nextStep}`);

const details = (item) => facts([
  ["Serial", mono(item.serial)],
  ["Product", item.product],
  ["NVOS", item.version],
  ["Leased", item.addresses.map(mono)],
  ["Fixed", item.fixedAddresses.map(mono)],
  ["MAC", item.macs.map(mono)],
  ["Relay port", item.relayPorts],
  ["Profile", item.profile ?? "None"],
  ["Group", item.group && h("a", { href: href("switches", { group: item.group }) }, item.group)],
  ["Rack", item.rack && h("a", { href: href("switches", { rack: item.rack }) }, item.rack)],
  ["Last seen", ago(item.lastSeen) ?? "Never"],
]);
