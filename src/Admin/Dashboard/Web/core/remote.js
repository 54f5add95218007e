import { patch } from "./dom.js";
import { card, empty } from "../parts/blocks.js";

/**
 * Fills an element from the API. The function that it returns loads again whenever it is given another key.
 * One request is under way at a time, so a slow answer can never overwrite a newer one.
 */
export function remote(element, load, render) {
  let wanted;
  let shown;
  let busy = false;
  return async (key) => {
    wanted = key;
    while (!busy && shown !== wanted) {
      [busy, shown] = [true, wanted];
      try {
        patch(element, render(await load()));
      } catch (error) {
        patch(element, card(null, empty("Nothing to show", error.message)));
      }
      busy = false;
    }
  };
}

/** A key that changes every few seconds. */
export const every = (seconds) => Math.floor(Date.now() / 1000 / seconds);
