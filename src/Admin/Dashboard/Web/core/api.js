/** The URL of an API route, with the parameters that have a value. */
export function apiUrl(path, parameters = {}) {
  const query = new URLSearchParams(Object.entries(parameters).filter(([, value]) => value));
  return `api/v1/${path}${query.size > 0 ? `?${query}` : ""}`;
}

export const switchPath = (id, ...parts) => ["switches", id, ...parts].map(encodeURIComponent).join("/");

/** Calls the API. A refusal throws an Error with the server's own sentence. */
export async function call(method, url, body) {
  const reply = await fetch(url, {
    method,
    headers: { "X-Requested-With": "dashboard", "Content-Type": "application/json" },
    body: body && JSON.stringify(body),
  }).catch(() => Promise.reject(new Error("The appliance does not answer.")));
  if (reply.status === 401) {
    location.reload(); // the server now answers with the sign-in page
  }
  if (!reply.ok) {
    throw new Error((await reply.json().catch(() => ({}))).detail ?? `The appliance answered ${reply.status}.`);
  }
  return reply;
}

export const get = async (path, parameters) => (await call("GET", apiUrl(path, parameters))).json();

export const send = async (method, path, body) => (await call(method, apiUrl(path), body)).json();
