import { h } from "../core/dom.js";
import { icon } from "./icons.js";

export const code = (text) => h("code", null, text);

export const mono = (text) => text && h("span.mono", null, text);

export const muted = (...text) => h("span.muted", null, text);

export const pill = (tone, text = tone) => h("span.pill", { "data-tone": tone }, text);

export const heading = (title, about, ...actions) =>
  h("div.heading", null, h("div", null, h("h1", null, title), h("p", null, about)), h("div.row", null, actions));

/** @param title Null for none; or the title and what stands opposite it. */
export function card(title, ...content) {
  const [name, aside] = [title].flat();
  return h("section.card", null, name && h("header", null, h("h2", null, name), aside), content);
}

/** What a list shows when it has nothing, which is where it says what to do next. */
export const empty = (title, ...advice) => h("div.empty", null, h("strong", null, title), h("p", null, advice));

export const notice = (tone, title, text) =>
  h("div.notice", { "data-tone": tone }, h("strong", null, title), text && h("p", null, text));

export const iconButton = (name, label, onclick) =>
  h(`button.quiet.${name}`, { "aria-label": label, title: label, onclick }, icon(name));

export const csvLink = (url) => h("a.button", { href: url, download: true }, icon("download"), "Export CSV");

/** @param links Each a label, an address and whether it is the present one. */
export const tabs = (links) =>
  h("nav.tabs", null, links.map(([label, href, isCurrent]) => h("a", { href, "aria-current": isCurrent && "page" }, label)));

/** Labelled values; those that have none are left out. */
export const facts = (pairs) => h("dl.facts", null, pairs
  .map(([label, value]) => [label, [value].flat().filter(Boolean)])
  .filter(([, values]) => values.length > 0)
  .map(([label, values]) => [h("dt", null, label), h("dd", null, values.map((value) => h("div", null, value)))]));
