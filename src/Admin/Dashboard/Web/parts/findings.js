import { h } from "../core/dom.js";
import { number } from "../core/format.js";
import { switchHref } from "../core/route.js";
import { mono, pill } from "./blocks.js";

/** Problems, as `ztp check` reports them. */
export const findingList = (problems) => h("div.list", null, problems.map(finding));

const finding = ({ severity, place, rule, message, fix, switches, switchCount }) =>
  h("div", null,
    h("div.row", null, pill(severity), mono(place), h("span.end", null, rule)),
    message && h("p", null, message, " ", h("span.muted", null, fix)),
    switches.length > 0 && h("div.row", null,
      switches.map((name) => h("a.mono", { href: switchHref(name, "plan"), "data-row": true }, name)),
      switchCount > switches.length && h("span.muted", null, `and ${number(switchCount - switches.length)} more`)));
