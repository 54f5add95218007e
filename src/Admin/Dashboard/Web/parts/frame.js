import { apiUrl, call } from "../core/api.js";
import { h, patch } from "../core/dom.js";
import { number } from "../core/format.js";
import { showShortcuts } from "../core/keyboard.js";
import { live } from "../core/live.js";
import { href } from "../core/route.js";
import { iconButton, notice } from "./blocks.js";
import { icon } from "./icons.js";

// All that stands around a page: navigation, tools, and word of the appliance's own health.

const byId = (id) => document.getElementById(id);

export function setUpFrame(pages) {
  document.documentElement.dataset.theme = localStorage.getItem("theme") ?? "";
  byId("tools").append(
    iconButton("keys", "Keyboard shortcuts", () => showShortcuts(pages)),
    iconButton("theme", "Light or dark", toggleTheme),
    iconButton("leave", "Sign out", () => call("DELETE", apiUrl("session")).then(() => location.reload())));
}

export function updateFrame(pages, current) {
  const { overview, online, caller } = live;
  patch(byId("nav"), pages.map((page) => {
    const [value, tone] = (overview && page.badge?.(overview)) ?? [];
    return h("a", { href: href(page.path), "aria-current": page === current && "page" },
      icon(page.path || "overview"), page.title, value > 0 && h("span.badge", { "data-tone": tone }, number(value)));
  }));
  byId("link").dataset.tone = online ? "success" : "warning";
  patch(byId("link"), online ? "Live" : "Connecting…");
  document.body.classList.toggle("is-offline", !online);
  if (overview) {
    const about = [overview.site, `Version ${overview.version}`, !caller.isAdmin && "Read-only"];
    patch(byId("about"), about.filter(Boolean).map((line) => [line, h("br")]));
    patch(byId("notices"),
      !online && notice("error", "The appliance does not answer", "This is what it last said. The page reconnects by itself."),
      overview.health.problems.map((text) => notice("error", "The appliance is not serving fully", text)),
      overview.health.warnings.map((text) => h("div.notice", { "data-tone": "warning" }, text)));
  }
}

function toggleTheme() {
  const root = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const next = (root.dataset.theme || system) === "dark" ? "light" : "dark";
  root.dataset.theme = next === system ? "" : next;
  localStorage.setItem("theme", root.dataset.theme);
}
