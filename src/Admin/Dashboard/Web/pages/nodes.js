import { get } from "../core/api.js";
import { h } from "../core/dom.js";
import { duration, since } from "../core/format.js";
import { every, remote } from "../core/remote.js";
import { card, code, heading, mono, muted, pill } from "../parts/blocks.js";
import { pager, table } from "../parts/table.js";

const COLUMNS = [
  ["Node", (node) => [h("b", null, node.name), node.self && muted(" this one")]],
  ["Health", (node) => pill(node.health), "state"],
  ["Version", (node) => node.version],
  ["Site digest", (node) => mono(node.siteDigest.slice(0, 12))],
  ["Up for", (node) => node.health !== "down" && since(node.started)],
  ["Note", noteOf, "prose"],
];

function noteOf({ health, silentSeconds, problems, warnings }) {
  return health === "down" ? `Silent for ${duration(silentSeconds)}.` : [...problems, ...warnings].join(" ") || null;
}

export function nodesPage(root) {
  const body = h("div");
  root.append(heading("Nodes", "The appliances that serve this site. Equal digests mean equal profiles and images."), body);
  const load = remote(body, () => get("nodes"), (nodes) => card(null,
    table(COLUMNS, nodes),
    nodes.length === 1
      && pager(["To add a node, give each the same PostgreSQL ", code("database"), " in ", code("ztp.yaml"), "."])));
  return () => load(every(2));
}
