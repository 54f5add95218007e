import { apiUrl, call, get, switchPath } from "../core/api.js";
import { h } from "../core/dom.js";
import { bytes, duration, moment } from "../core/format.js";
import { live } from "../core/live.js";
import { card, empty, facts, mono, muted, notice, pill } from "../parts/blocks.js";
import { openDialog, toast } from "../parts/dialog.js";
import { findingList } from "../parts/findings.js";
import { table } from "../parts/table.js";

// The tabs of a switch's page that are about its files: what it would get, what it got, and the difference.

const SHOWN_BYTES = 1e6;
const DIFF_TONES = { "+": "success", "-": "error", "@": "muted" };

export const planTab = {
  showsContent: true,
  load: (id) => get(switchPath(id, "plan")),
  render: ({ hold, image, sections, layers, files, settings, problems }, id) => [
    hold && notice("waiting", "It would get nothing yet", `${hold.reason} ${hold.nextStep}`),
    problems.length > 0 && card("Problems", findingList(problems)),
    layers.length > 0
      && card("What it would do", facts([["Image", image], ["Sections", sections.map(mono)], ["Layers", layers.map(mono)]])),
    files.length > 0 && card("Files", table([
      ["File", (file) => fileLink(file, switchPath(id, "plan", "files", file.name))],
      ["From", (file) => (file.from ? origin(file) : muted("Generated")), "prose"],
      ["Size", (file) => bytes(file.length), "right"],
    ], files)),
    settings.length > 0 && card("Settings", table([
      ["Setting", (setting) => setting.key],
      ["Value", (setting) => mono(setting.value), "prose"],
      ["From", origin, "prose"],
    ], settings)),
  ],
};

export const runsTab = {
  load: (id) => get(switchPath(id, "runs")),
  render: (runs, id) => (runs.length === 0
    ? card(null, empty("No runs yet", "A run starts when the switch fetches its document."))
    : runs.toReversed().map((run) => runCard(run, id))),
};

export const changesTab = {
  showsContent: true,
  load: (id) => get(switchPath(id, "differences")),
  render: (differences) => (differences.length === 0
    ? card(null, empty("No differences", "Its profile would give it exactly what its last run did."))
    : differences.map(({ name, change, diff }) => card([name, muted(`${change} since the last run`)],
      diff ? diffView(diff) : empty("Not compared line by line", "It is binary or very large.")))),
};

const origin = ({ from, overrides }) =>
  [mono(from), overrides.length > 0 && h("div.muted", null, "over ", mono(overrides.join(", ")))];

function runCard(run, id) {
  const took = run.ended && `, took ${duration((Date.parse(run.ended) - Date.parse(run.started)) / 1000)}`;
  return card([`Run ${run.number}`, pill(run.outcome)],
    facts([
      ["Started", moment(run.started) + (took ?? "")],
      ["Attempt", run.attempt > 1 && run.attempt],
      ["NVOS", [run.versionBefore, run.versionAfter].filter(Boolean).join(" → ")],
      ["Sections", run.sections.map(({ name, result, ignored }) =>
        h("div.row", null, mono(name), pill(result), ignored && muted("result ignored")))],
    ]),
    table([
      ["File", (file) => (file === run.image ? file.name : fileLink(file, switchPath(id, "runs", run.number, "files", file.name)))],
      ["Fetched", (file) => (file.delivered ? "Whole" : muted("No"))],
      ["SHA-256", (file) => file.sha256 && h("span.mono", { title: file.sha256 }, file.sha256.slice(0, 12)), "minor"],
      ["Size", (file) => bytes(file.length), "right"],
    ], [...run.files, run.image].filter(Boolean)));
}

const fileLink = (file, path) =>
  (live.caller.isAdmin ? h("button.text", { "data-row": true, onclick: () => showFile(file, path) }, file.name) : file.name);

async function showFile(file, path) {
  try {
    const reply = await call("GET", apiUrl(path));
    const isReadable = reply.headers.get("Content-Type").startsWith("text/") && file.length <= SHOWN_BYTES;
    openDialog(file.name, isReadable
      ? h("pre.file", { tabindex: 0 }, await reply.text())
      : empty("It is binary or very large", h("a", { href: apiUrl(path), download: file.name }, "Download it")), { wide: true });
  } catch (error) {
    toast("error", error.message);
  }
}

// The first two lines of a unified diff name the files, as the card's title does.
const diffView = (diff) => h("pre", null, h("code", null,
  diff.trimEnd().split("\n").slice(2).map((line) => h("span", { "data-tone": DIFF_TONES[line[0]] }, line))));
