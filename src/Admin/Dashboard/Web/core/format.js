import { now } from "./live.js";

export const number = (value) => (value >= 1e12 ? value.toExponential(1) : value.toLocaleString("en"));

export const count = (value, one, many = `${one}s`) => `${number(value)} ${value === 1 ? one : many}`;

export const capital = (text) => text[0].toUpperCase() + text.slice(1);

export function bytes(value) {
  const [unit, size] = [["GB", 1e9], ["MB", 1e6], ["kB", 1e3]].find(([, size]) => value >= size) ?? [];
  return unit ? `${Number((value / size).toPrecision(3))} ${unit}` : `${Math.round(value)} B`;
}

export function duration(seconds) {
  const [unit, size] = [["d", 86400, 2], ["h", 3600, 1.5], ["min", 60, 1.5]].find(([, size, from]) => seconds >= size * from)
    ?? ["s", 1];
  return `${Math.max(0, Math.round(seconds / size))} ${unit}`;
}

export const since = (time) => time && duration((now() - Date.parse(time)) / 1000);

export const ago = (time) => time && `${since(time)} ago`;

export const until = (time) => duration((Date.parse(time) - now()) / 1000);

export const clock = (time) => new Date(time).toLocaleTimeString("en-GB");

export const day = (time) => new Date(time).toLocaleDateString("en-GB", { day: "numeric", month: "short", year: "numeric" });

export const moment = (time) => `${day(time)}, ${clock(time)}`;
