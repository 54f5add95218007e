import { live } from "./live.js";

/** Each state and what it means, with those that need attention first. */
export const STATES = {
  failed: "The switch said that ZTP failed",
  stalled: "It has gone silent",
  waiting: "Something keeps it from starting",
  leased: "It has an address",
  provisioning: "It is fetching or applying its files",
  delivered: "It has all its files and has given no word",
  provisioned: "The switch said that it is done",
  expected: "It has a profile and has not appeared",
};

const ORDER = Object.keys(STATES);
const searchTexts = new WeakMap();

export const urgency = (item) => ORDER.indexOf(item.state);

export const isUrgent = (state) => ["failed", "stalled", "waiting"].includes(state);

/** Some waits end by themselves. */
export const needsAttention = (item) => isUrgent(item.state) && !["queued", "profile-arrived"].includes(item.cause);

export const nameOf = (item) => item.hostname ?? item.id;

export const addressOf = (item) => item.addresses[0] ?? item.fixedAddresses[0];

export const allSwitches = () => [...live.switches.values()];

/** Puts leaf-2 before leaf-10. */
export const byText = new Intl.Collator("en", { numeric: true }).compare;

/** The switches that have each word of a search somewhere, as the API's own search finds them. */
export function search(items, text) {
  const words = text.toLowerCase().split(" ").filter(Boolean);
  return items.filter((item) => words.every((word) => searchTextOf(item).includes(word)));
}

function searchTextOf(item) {
  if (!searchTexts.has(item)) {
    const { id, hostname, product, group, rack, version, addresses, fixedAddresses, macs, relayPorts } = item;
    searchTexts.set(item,
      [id, hostname, product, group, rack, version, addresses, fixedAddresses, macs, relayPorts].join(" ").toLowerCase());
  }
  return searchTexts.get(item);
}
