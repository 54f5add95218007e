import { h, patch } from "../core/dom.js";
import { href, switchHref } from "../core/route.js";
import { allSwitches, nameOf, search } from "../core/switches.js";
import { count } from "../core/format.js";
import { mono, muted, pill } from "./blocks.js";
import { icon } from "./icons.js";

const SHOWN = 7;

/** Puts the search box into an element, and gives its input. */
export function searchBox(element) {
  let selected = 0;
  const results =
    h("div", { id: "results", role: "listbox", hidden: true, onmousedown: (event) => event.preventDefault(), onclick: close });
  const input = h("input", {
    role: "combobox",
    placeholder: "Find a switch",
    autocomplete: "off",
    autocapitalize: "off",
    spellcheck: "false",
    title: "By serial, hostname, address, MAC or relay port",
    "aria-label": "Find a switch",
    "aria-controls": "results",
    oninput: () => show(0),
    onfocus: () => show(0),
    onblur: () => expand(false),
    onkeydown,
  });
  element.append(icon("search"), input, h("kbd", null, "/"), results);
  expand(false);
  return input;

  function show(index) {
    const found = search(allSwitches(), input.value);
    const options = [
      ...found.slice(0, SHOWN).map((item) =>
        [switchHref(item.id), h("b", null, nameOf(item)), item.hostname && muted(mono(item.id)), pill(item.state)]),
      [href("switches", { search: input.value }), muted(`List ${count(found.length, "switch", "switches")}`)],
    ];
    selected = (index + options.length) % options.length;
    patch(results, options.map(([href, ...content], place) =>
      h("a", { href, id: `result-${place}`, role: "option", tabindex: -1, "aria-selected": String(place === selected) }, content)));
    input.setAttribute("aria-activedescendant", `result-${selected}`);
    expand(input.value.trim() !== "");
  }

  function expand(isOpen) {
    results.hidden = !isOpen;
    input.setAttribute("aria-expanded", isOpen);
  }

  function close() {
    input.value = "";
    input.blur();
  }

  function onkeydown(event) {
    const action = {
      ArrowDown: () => show(selected + 1),
      ArrowUp: () => show(selected - 1),
      Enter: () => results.hidden || results.children[selected].click(),
      Escape: close,
    }[event.key];
    if (action) {
      event.preventDefault();
      action();
    }
  }
}
