import { h } from "../core/dom.js";
import { iconButton, notice } from "./blocks.js";

const TOAST_MS = 9000;

export function openDialog(title, content, { wide = false } = {}) {
  const dialog = h(wide ? "dialog.wide" : "dialog", { "aria-label": title, onclose: () => dialog.remove() },
    h("header", null, h("h2", null, title), iconButton("close", "Close", () => dialog.close())),
    content);
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

/** Asks, then calls `submit` with the fields by name. A refusal shows in the dialog, which keeps what was typed. */
export function openForm(title, fields, verb, submit) {
  const error = h("p.error", { role: "alert" });
  const button = h("button.primary", null, verb);
  const form = h("form", { onsubmit }, fields, error,
    h("footer", null, h("button", { type: "button", onclick: () => dialog.close() }, "Cancel"), button));
  const dialog = openDialog(title, form);

  async function onsubmit(event) {
    event.preventDefault();
    button.disabled = true;
    try {
      toast("success", (await submit(Object.fromEntries(new FormData(form)))).message);
      dialog.close();
    } catch (refusal) {
      error.textContent = refusal.message;
      button.disabled = false;
    }
  }
}

export const field = (label, control, hint) => h("label.field", null, label, control, hint && h("small.muted", null, hint));

export function toast(tone, text) {
  const element = document.getElementById("toasts").appendChild(notice(tone, text));
  setTimeout(() => element.remove(), TOAST_MS);
}
