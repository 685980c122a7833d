// How states and times are put. Each state has a word and a sign, and colour only adds to them.

import { h } from "./dom.js";

const SIGNS = { good: "✓", bad: "✗", busy: "↔", doubt: "!", unknown: "?" };
const UNITS = [
  ["d", 86400],
  ["h", 3600],
  ["min", 60],
];

export function badge(tone, text) {
  const sign = SIGNS[tone] && h("b", { "aria-hidden": "true" }, SIGNS[tone]);
  return h(`span.badge.${tone}`, sign, text);
}

export const unknown = () => badge("unknown", "unknown");

/** Takes true, false, or null for what is not known. */
export function verdict(ok, good, bad) {
  if (ok === null) return unknown();
  return ok ? badge("good", good) : badge("bad", bad);
}

export function level(value, on = "made", off = "open", neither = "unknown") {
  if (value === null) return h("span.level.unknown", h("i"), neither);
  return h(`span.level.${value ? "on" : "off"}`, h("i"), value ? on : off);
}

export function span(seconds) {
  for (const [unit, length] of UNITS) {
    if (seconds >= 2 * length) return `${Math.floor(seconds / length)} ${unit}`;
  }
  return `${seconds < 10 ? seconds.toFixed(1) : Math.floor(seconds)} s`;
}

export const since = (age) => (age === null ? "" : ` for ${span(age)}`);

export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

const padded = (number, digits = 2) => String(number).padStart(digits, "0");

/** Here and below, times are milliseconds since 1970, shown in the viewer's zone. */
export function clock(time, { exact = false } = {}) {
  const at = new Date(time);
  const whole = [at.getHours(), at.getMinutes(), at.getSeconds()].map((n) => padded(n)).join(":");
  return exact ? `${whole}.${padded(at.getMilliseconds(), 3)}` : whole;
}

export function day(time) {
  const at = new Date(time);
  return `${at.getFullYear()}-${padded(at.getMonth() + 1)}-${padded(at.getDate())}`;
}

export function table(headings, rows) {
  const head = h(
    "thead",
    h(
      "tr",
      headings.map((each) => h("th", each)),
    ),
  );
  return h("div.scrolls", h("table", head, h("tbody", rows)));
}

export const historyOf = (name) => `#history=${encodeURIComponent(name)}`;

export const seconds = (value) => `${value.toFixed(2)} s`;
