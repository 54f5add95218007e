import { get } from "../core/api.js";
import { h } from "../core/dom.js";
import { bytes, count, moment } from "../core/format.js";
import { every, remote } from "../core/remote.js";
import { card, code, empty, heading, muted, pill } from "../parts/blocks.js";
import { table } from "../parts/table.js";

const NOTES = {
  copying: "Served once the copy has finished.",
  verifying: "Being compared with its checksum.",
  unverified: "Served. Put a .sha256 file beside it to have it checked.",
};

const COLUMNS = [
  ["Image", (image) => [h("b", null, image.name), h("div.muted", null, noteOf(image))], "prose"],
  ["State", (image) => pill(image.state)],
  ["Version", (image) => image.version],
  ["Used by", (image) => (image.profiles > 0 ? count(image.profiles, "profile") : muted("No profile"))],
  ["Size", (image) => bytes(image.size), "right"],
  ["Changed", (image) => moment(image.modified), "minor right"],
];

const noteOf = ({ problem, state, sha256 }) =>
  problem ?? NOTES[state] ?? h("span", { title: sha256 }, `SHA-256 ${sha256.slice(0, 12)}`);

export function imagesPage(root) {
  const body = h("div");
  root.append(heading("Images", ["The files in ", code("images/"), ". A switch is never given half of one."]), body);
  const load = remote(body, () => get("images"), (images) => card(null, images.length === 0
    ? empty("No images", "Copy an NVOS image into ", code("images/"),
      ", then name its version under ", code("image"), " in a ", code("profile.yaml"), ".")
    : table(COLUMNS, images)));
  return () => load(every(2));
}
