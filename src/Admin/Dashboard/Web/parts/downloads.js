import { h } from "../core/dom.js";
import { bytes, duration } from "../core/format.js";
import { live } from "../core/live.js";
import { switchHref } from "../core/route.js";
import { nameOf } from "../core/switches.js";

export const downloadList = (downloads) => h("div.list", null, downloads.map((download) => {
  const item = live.switches.get(download.switch);
  const left = download.secondsLeft === null ? "" : ` · ${duration(download.secondsLeft)} left`;
  const [href, name] = item ? [switchHref(item.id), nameOf(item)] : [null, download.address];
  return h(href ? "a.download" : "div.download", { href, "data-key": download.address + download.started },
    h("div.row", null, h("b", null, name), h("span.name", null, download.name), h("span.end", null, download.protocol)),
    h("progress", { max: download.length, value: download.sent, "aria-label": download.name }),
    h("small", null,
      h("span", null, `${bytes(download.sent)} of ${bytes(download.length)}`),
      h("span", null, `${bytes(download.bytesPerSecond)}/s${left}`)));
}));
