// The address after "#" names the page, so that any view can be bookmarked or sent to a colleague.

/** "#/switches/X?tab=plan" gives { path: ["switches", "X"], query: { tab: "plan" } }. */
export function currentRoute() {
  const [, path, query] = location.hash.match(/^(?:#\/)?([^?]*)\??(.*)$/s);
  return { path: path.startsWith("#") ? [""] : path.split("/").map(decode), query: Object.fromEntries(new URLSearchParams(query)) };
}

export function href(path, parameters = {}) {
  const query = new URLSearchParams(Object.entries(parameters).filter(([, value]) => value));
  return `#/${path}${query.size > 0 ? `?${query}` : ""}`;
}

export const switchHref = (id, tab) => href(`switches/${encodeURIComponent(id)}`, { tab });

function decode(part) {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}
