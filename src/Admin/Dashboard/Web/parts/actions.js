import { send, switchPath } from "../core/api.js";
import { h } from "../core/dom.js";
import { ago } from "../core/format.js";
import { live } from "../core/live.js";
import { href } from "../core/route.js";
import { addressOf, allSwitches, nameOf, search } from "../core/switches.js";
import { field, openForm, toast } from "./dialog.js";

const SUGGESTIONS = 30;
const REPLACE_NOTE =
  "The spare takes over the profile, hostname and fixed address. The old switch's leases are freed, and its timeline stays.";

const textInput = (name, attributes) =>
  h("input", { name, autocomplete: "off", autocapitalize: "off", spellcheck: "false", ...attributes });

/** The known switch that was last cabled to the same relay port, and so the one that a spare probably stands in for. */
export const predecessorOf = (spare, items) =>
  items.find((item) => item.profile && item.relayPorts.some((port) => spare.relayPorts.includes(port)));

export function adopt(item) {
  const groups = live.overview.groups.map((name) => h("option", { value: name }, name));
  openForm(`Adopt ${item.id}`, [
    field("Group", h("select", { name: "group", autofocus: true }, groups, h("option", { value: "" }, "No group")),
      "It also gets the default layer, and its product's."),
    field("Hostname", textInput("hostname", { placeholder: "Optional" })),
    field("Fixed address", textInput("address", { placeholder: "Optional" })),
  ], "Adopt", (values) => send("POST", switchPath(item.id, "adopt"), values));
}

/** For a spare in the inbox: asks which switch it stands in for. */
export function replaceWith(spare) {
  const known = allSwitches().filter((item) => item.profile);
  openForm(`Replace a switch with ${spare.id}`, [
    switchPicker("The switch that is gone", known, predecessorOf(spare, known)),
    h("p.muted", null, REPLACE_NOTE),
  ], "Replace", ({ name }) => send("POST", switchPath(name.trim(), "replace"), { serial: spare.id }));
}

/** For a known switch: asks which spare takes its place. */
export function replace(old) {
  const spares = allSwitches().filter((item) => item.unknown && item.serial);
  openForm(`Replace ${nameOf(old)}`, [
    switchPicker("The spare's serial", spares, spares.find((spare) => predecessorOf(spare, [old]))),
    h("p.muted", null, REPLACE_NOTE),
  ], "Replace", ({ name }) => send("POST", switchPath(old.id, "replace"), { serial: name }));
}

export function forget(item) {
  const note = h("p", null,
    "Its timeline and runs are deleted for good. Its profile and leases stay, and it is listed anew if it asks again.");
  openForm(`Forget ${nameOf(item)}`, note, "Forget", async () => {
    const result = await send("DELETE", switchPath(item.id));
    location.hash = href("switches");
    return result;
  });
}

export const toggleHold = (item) => send("POST", switchPath(item.id, item.held ? "release" : "hold"))
  .then((result) => toast("success", result.message), (error) => toast("error", error.message));

/** A field that suggests switches as you type, and says which one it has. */
function switchPicker(label, candidates, likely) {
  const suggestions = h("datalist", { id: "candidates" });
  const chosen = h("span");
  const input = textInput("name", { list: "candidates", required: true, autofocus: true, value: likely?.id, oninput: suggest });
  suggest();
  return [field(label, input, chosen), suggestions];

  function suggest() {
    const text = input.value.trim().toLowerCase();
    const item = candidates.find(({ id, hostname }) => id.toLowerCase() === text || hostname?.toLowerCase() === text);
    const found = search(candidates, text).slice(0, SUGGESTIONS);
    suggestions.replaceChildren(...found.map((item) => h("option", { value: item.id }, describe(item))));
    chosen.textContent = item ? `${describe(item)}${item === likely ? ", on the same relay port" : ""}` : "";
  }
}

const describe = (item) =>
  [item.hostname, item.product, addressOf(item), item.lastSeen && `last seen ${ago(item.lastSeen)}`].filter(Boolean).join(", ");
