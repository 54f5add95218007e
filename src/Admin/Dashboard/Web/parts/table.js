import { h } from "../core/dom.js";

/**
 * @param columns Each a title, a function from a row to its cell, and classes for the cell.
 * @param options.key Gives a row's identity, so that a button never passes from one row to another under the pointer.
 * @param options.sort The title of the column that the rows are sorted by, the direction, and a function to choose another.
 */
export function table(columns, rows, { key, sort } = {}) {
  const head = ([title, , classes]) =>
    h("th", { class: classes?.includes("right") && "right", "aria-sort": title === sort?.by && sort.direction },
    sort?.titles.includes(title) ? h("button.text", { onclick: () => sort.choose(title) }, title) : title);
  const line = (row) => h("tr", { "data-key": key?.(row) },
    columns.map(([title, cell, classes]) => h("td", { class: classes, "data-label": title || null }, cell(row))));
  return h("div.table", null,
    h("table", null, h("thead", null, h("tr", null, columns.map(head))), h("tbody", null, rows.map(line))));
}

/** A card's footer. A direction whose function is missing leads nowhere. */
export const pager = (text, back, forward) => h("footer", null, h("span", null, text), (back || forward) && h("div.row", null,
  h("button", { disabled: !back, onclick: back }, "Previous"),
  h("button", { disabled: !forward, onclick: forward }, "Next")));
