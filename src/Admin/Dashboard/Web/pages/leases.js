import { apiUrl, get } from "../core/api.js";
import { h, patch } from "../core/dom.js";
import { ago, capital, clock, count, moment, number, until } from "../core/format.js";
import { every, remote } from "../core/remote.js";
import { href, switchHref } from "../core/route.js";
import { card, code, csvLink, empty, heading, mono, pill, tabs } from "../parts/blocks.js";
import { pager, table } from "../parts/table.js";

const PAGE_SIZE = 100;
const REFRESH_SECONDS = 3;
const TABS = { leases: leasesTab, pools: poolsTab, unanswered: unansweredTab };

export function leasesPage(root, route) {
  const tab = Object.hasOwn(TABS, route.query.tab) ? route.query.tab : "leases";
  const body = h("div");
  root.append(
    heading("Leases", "Who holds which address, how full the pools are, and which packets got no answer."),
    tabs(Object.keys(TABS).map((name) => [capital(name), href("leases", { tab: name }), name === tab])),
    body);
  return TABS[tab](body);
}

function leasesTab(body) {
  let search = "";
  let cursors = [];
  const exported = h("span.push");
  const load = remote(body, () => get("leases", { search, limit: PAGE_SIZE, after: cursors.at(-1) }), render);
  body.before(h("div.row.filters", null,
    h("input", { type: "search", placeholder: "Filter", "aria-label": "Filter", oninput }), exported));
  return update;

  function update() {
    patch(exported, csvLink(apiUrl("leases.csv", { search })));
    load([search, cursors.length, every(REFRESH_SECONDS)].join());
  }

  function oninput(event) {
    search = event.target.value;
    turnTo([]);
  }

  function turnTo(next) {
    cursors = next;
    update();
  }

  function render({ items, next }) {
    const first = cursors.length * PAGE_SIZE;
    const none = search
      ? empty("No lease fits", "Try part of an address, MAC, hostname or serial.")
      : empty("No leases", "If a client is asking, the Unanswered tab says why it gets none.");
    return card(null, items.length === 0 && first === 0 ? none : [
      table(LEASE_COLUMNS, items),
      pager(`${number(first + 1)}–${number(first + items.length)}`,
        first > 0 && (() => turnTo(cursors.slice(0, -1))), next && (() => turnTo([...cursors, next]))),
    ]);
  }
}

const LEASE_COLUMNS = [
  ["Address", (lease) => mono(lease.address)],
  ["State", (lease) => pill(lease.state), "state"],
  ["MAC", (lease) => mono(lease.mac)],
  ["Hostname", (lease) => lease.hostname],
  ["Switch", (lease) => lease.serial && h("a.mono", { href: switchHref(lease.serial), "data-row": true }, lease.serial)],
  ["Last heard", (lease) => ago(lease.lastSeen), "minor right"],
  ["Expires",
    (lease) => (lease.expires ? h("span", { title: moment(lease.expires) }, `in ${until(lease.expires)}`) : "Never"), "right"],
];

const useOf = (pool) => (pool.size > 0 ? pool.used / pool.size : 0);

const toneOf = (use) => (use >= 0.95 ? "error" : use >= 0.8 && "warning");

const POOL_COLUMNS = [
  ["Subnet", (pool) => [mono(pool.subnet), pool.type === "prefix" && " prefixes"]],
  ["Pool use", (pool) => h("progress", { value: useOf(pool), "data-tone": toneOf(useOf(pool)) }), "bar"],
  ["Used", (pool) => (pool.size > 0 ? `${number(pool.used)} of ${number(pool.size)}` : "No pool")],
  ["Full", (pool) => `${Math.floor(100 * useOf(pool))}%`, "right"],
  ["Leases, with fixed", (pool) => number(pool.leases), "right"],
  ["Declined", (pool) => number(pool.declined), "right"],
];

function poolsTab(body) {
  const load = remote(body, () => get("pools", { limit: 10000 }), ({ items }) => card(null, items.length === 0
    ? empty("No subnets", "This appliance serves no DHCP. Add ",
      code("dhcp4"), " or ", code("dhcp6"), " to ", code("ztp.yaml"), ".")
    : [
      table(POOL_COLUMNS, items.sort((a, b) => useOf(b) - useOf(a)).slice(0, PAGE_SIZE)),
      items.length > PAGE_SIZE && pager(`The ${PAGE_SIZE} fullest of ${count(items.length, "subnet")}`),
    ]));
  return () => load(every(REFRESH_SECONDS));
}

function unansweredTab(body) {
  const load = remote(body, () => get("unanswered"), (packets) => card(null, packets.length === 0
    ? empty("Every packet was answered",
      "If a switch still does not show, its requests do not reach this machine. Check the VLAN and the relay.")
    : table([
      ["Time", (packet) => clock(packet.at)],
      ["MAC", (packet) => mono(packet.mac)],
      ["Message", (packet) => packet.messageType],
      ["Interface", (packet) => packet.interface],
      ["Source", (packet) => mono(packet.source)],
      ["Transaction", (packet) => mono(packet.transactionId), "minor"],
      ["Why", (packet) => capital(packet.reason || packet.cause), "prose"],
    ], packets.slice(0, PAGE_SIZE))));
  return () => load(every(REFRESH_SECONDS));
}
