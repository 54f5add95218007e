import { h } from "./dom.js";
import { href } from "./route.js";
import { openDialog } from "../parts/dialog.js";

/** @param pages Each with a path, a title and the key that leads to it after "g". */
export function listenForKeys(pages, searchBox) {
  let previous;
  addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || event.target.closest("input, select, dialog")) {
      return;
    }
    const page = previous === "g" && pages.find((page) => page.key === event.key);
    const action = page
      ? () => (location.hash = href(page.path))
      : { "/": () => searchBox.focus(), "?": () => showShortcuts(pages), j: () => moveFocus(1), k: () => moveFocus(-1) }[event.key];
    previous = event.key;
    if (action) {
      event.preventDefault();
      action();
    }
  });
}

export function showShortcuts(pages) {
  const shortcuts = [
    [["/"], "Find a switch"],
    [["j", "k"], "Next and previous row"],
    [["Enter"], "Open the row"],
    ...pages.map((page) => [["g", page.key], page.title]),
    [["?"], "This list"],
  ];
  openDialog("Keyboard", h("dl.shortcuts", null,
    shortcuts.map(([keys, meaning]) => [h("dt", null, keys.map((key) => h("kbd", null, key))), h("dd", null, meaning)])));
}

function moveFocus(step) {
  const rows = [...document.querySelectorAll("[data-row]")];
  rows[Math.max(0, Math.min(rows.length - 1, rows.indexOf(document.activeElement) + step))]?.focus();
}
