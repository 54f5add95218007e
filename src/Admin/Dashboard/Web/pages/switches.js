import { apiUrl } from "../core/api.js";
import { h, patch } from "../core/dom.js";
import { capital, count, number, since } from "../core/format.js";
import { live } from "../core/live.js";
import { href, switchHref } from "../core/route.js";
import { STATES, addressOf, allSwitches, byText, nameOf, search, urgency } from "../core/switches.js";
import { card, code, csvLink, empty, heading, mono, pill } from "../parts/blocks.js";
import { pager, table } from "../parts/table.js";

const PAGE_SIZE = 100;

const COLUMNS = [
  ["Switch", (item) => h("a", { href: switchHref(item.id), "data-row": true }, nameOf(item))],
  ["State", (item) => pill(item.state), "state"],
  ["Serial", (item) => mono(item.serial)],
  ["Address", (item) => mono(addressOf(item))],
  ["Product", (item) => item.product, "minor"],
  ["Rack", (item) => item.rack, "minor"],
  ["NVOS", (item) => item.version?.replace(/^nvos-/, ""), "minor"],
  ["For", (item) => since(item.since), "minor right"],
  ["Note", noteOf, "clip"],
];

const byField = (pick) => (a, b) => byText(pick(a) ?? "", pick(b) ?? "");

const ORDERS = {
  Switch: byField(nameOf),
  State: (a, b) => urgency(a) - urgency(b),
  Serial: byField((item) => item.serial),
  Address: byField(addressOf),
  Product: byField((item) => item.product),
  Rack: byField((item) => item.rack),
  NVOS: byField((item) => item.version),
  For: (a, b) => byText(b.since ?? "", a.since ?? ""),
};

export function switchesPage(root, route) {
  const { search: text = "", state = "", group = "", rack = "" } = route.query;
  const filter = { search: text, state, group, rack };
  const sort = { by: "State", direction: "ascending", titles: Object.keys(ORDERS), choose };
  const [top, list] = [h("div"), h("div")];
  let [first, rows, revision] = [0, [], null];
  root.append(top, filterBar(filter, refine), list);
  return update;

  function refine() {
    history.replaceState(null, "", href("switches", filter));
    [first, revision] = [0, null];
    update();
  }

  function choose(title) {
    sort.direction = sort.by === title && sort.direction === "ascending" ? "descending" : "ascending";
    sort.by = title;
    refine();
  }

  function turn(step) {
    first += step * PAGE_SIZE;
    update();
    scrollTo(0, 0);
  }

  function update() {
    if (revision !== live.revision) {
      const sign = sort.direction === "ascending" ? 1 : -1;
      revision = live.revision;
      rows = matching(filter).sort((a, b) => sign * ORDERS[sort.by](a, b) || ORDERS.Switch(a, b));
      first = first < rows.length ? first : 0;
    }
    const page = rows.slice(first, first + PAGE_SIZE);
    const range = `${number(first + 1)}–${number(first + page.length)} of ${number(rows.length)}`;
    patch(top, heading("Switches", count(live.switches.size, "switch", "switches"), csvLink(apiUrl("switches.csv", filter))));
    patch(list, card(null, rows.length === 0 ? nothing() : [
      table(COLUMNS, page, { key: (item) => item.id, sort }),
      pager(range, first > 0 && (() => turn(-1)), first + page.length < rows.length && (() => turn(1))),
    ]));
  }
}

const matching = ({ search: text, state, group, rack }) => search(allSwitches(), text).filter((item) =>
  (!state || state.split(",").includes(item.state)) && (!group || item.group === group) && (!rack || item.rack === rack));

function noteOf(item) {
  const note = item.reason ?? (item.replacedBy ? `Replaced by ${item.replacedBy}` : item.held && "Held");
  return note && h("span", { title: note }, note);
}

const nothing = () => (live.switches.size > 0
  ? empty("No switch fits", "Try fewer words, or another state.")
  : empty("No switches yet", "Add a row to ", code("profiles/inventory.csv"), ", or power a switch on."));

function filterBar(filter, refine) {
  const set = (name) => (event) => {
    filter[name] = event.target.value;
    refine();
  };
  const valuesOf = (name) => [...new Set(allSwitches().map((item) => item[name]).filter(Boolean))].sort(byText);
  const choice = (name, values, label = String) =>
    values.length > 0 && h("select", { "aria-label": capital(name), onchange: set(name) },
    [...new Set(["", ...values, filter[name]])].map((value) =>
      h("option", { value, selected: value === filter[name] }, value ? label(value) : `Any ${name}`)));
  return h("div.row.filters", null,
    h("input", { type: "search", placeholder: "Filter", "aria-label": "Filter", value: filter.search, oninput: set("search") }),
    choice("state", Object.keys(STATES), (states) => capital(states.replaceAll(",", ", "))),
    choice("group", valuesOf("group")),
    choice("rack", valuesOf("rack")));
}
