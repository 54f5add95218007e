import { apiUrl, get } from "./api.js";

const RETRY_MS = 2000;

/** What the server has told so far. `revision` grows whenever a switch changes. */
export const live = { switches: new Map(), revision: 0, overview: null, caller: null, online: false };

let clockOffset = 0;

/** The server's time, since a laptop's clock and an appliance's often differ. */
export const now = () => Date.now() + clockOffset;

/** Keeps `live` up to date, and calls back about once a second. */
export function follow(onChange) {
  let source;
  let retry;

  function connect() {
    source = new EventSource(apiUrl("events"));
    source.addEventListener("fleet", (event) => applyFleet(JSON.parse(event.data)));
    source.addEventListener("overview", (event) => {
      live.overview = JSON.parse(event.data);
      live.online = true;
      clockOffset = Date.parse(live.overview.now) - Date.now();
      onChange();
    });
    source.onerror = () => {
      disconnect();
      live.online = false;
      onChange();
      retry = setTimeout(connect, RETRY_MS);
      get("session").catch(() => {}); // leads to the sign-in page if the session has ended
    };
  }

  function disconnect() {
    clearTimeout(retry);
    source.close();
  }

  // A browser opens only six connections to a server, so a tab that nobody sees gives its own up.
  document.addEventListener("visibilitychange", () => {
    disconnect();
    if (!document.hidden) {
      connect();
    }
  });
  connect();
}

function applyFleet({ first, changed, removed }) {
  if (first) {
    live.switches.clear();
  }
  removed.forEach((id) => live.switches.delete(id));
  changed.forEach((item) => live.switches.set(item.id, item));
  live.revision++;
}
