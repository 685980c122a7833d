// The cab bus. The daemon gives counters, not single frames, so each cell is what was counted
// in about a second, and nothing moves on the page that did not move on the pair.

import { h } from "./dom.js";
import { counters } from "./equipment.js";
import { badge, table, unknown } from "./words.js";

const CELLS = 12;
const LONGEST_CELL = 2.5;
const OWN = { good: "used_slots", bad: "skipped_slots", what: "slots used", lost: "skipped" };
const PEER = { good: "heard_frames", bad: "missed_frames", what: "frames heard", lost: "missed" };

let samples = [];

/** Takes in each status, live or not. A break in the watch starts the row afresh. */
export function sample({ cab_bus: bus, uptime }) {
  const passed = uptime - samples.at(-1)?.uptime;
  if (!bus?.state) samples = [];
  else if (!(passed >= 0 && passed <= LONGEST_CELL)) samples = [{ uptime, ...bus.counters }];
  else if (passed >= 1) samples = [...samples.slice(-CELLS), { uptime, ...bus.counters }];
}

export function cabBus({ role, ok, state, peer, heard, counters: counts }) {
  const atp = role.startsWith("atp");
  const own = slot(role, OWN);
  const other = slot(peer ?? (atp ? "MMI" : "ATP"), PEER);
  const words = peer ? `${state} to ${peer}` : state;
  const header = h("header", h("h3", role), state ? badge(ok ? "good" : "bad", words) : unknown());
  const slots = (atp ? [own, other] : [other, own]).map((each, n) =>
    h("div.slot", h("small", `${n * 100} to ${n * 100 + 100} ms of each cycle`), each),
  );
  return [
    h("h2", "Cab bus"),
    h(
      "article.card",
      { class: ok === false && "faulty" },
      header,
      h("div.slots", slots),
      h("div", heard.length > 0 && table(["heard", "value"], heard.map(reading))),
      state && h("div.faint", counters(counts)),
    ),
  ];
}

function slot(station, { good, bad, what, lost }) {
  const cells = Array.from({ length: CELLS }, (_, n) => {
    const at = samples.length - CELLS + n;
    if (at < 1) return h("li.unknown");
    const rise = (key) => (samples[at][key] ?? 0) - (samples[at - 1][key] ?? 0);
    if (rise(bad)) return h("li.doubt", `${rise(good)}✗${rise(bad)}`);
    return h("li", { class: rise(good) > 0 && "good" }, rise(good));
  });
  const legend = `${what} in about a second, newest last; ✗ ${lost}`;
  return [h("b", station), h("ol.cells", cells), h("small", legend)];
}

function reading({ name, stale, ...values }) {
  const put = (key, value) =>
    key === "aspect" && value !== null ? `0x${value.toString(16).padStart(2, "0")}` : value;
  const words = Object.entries(values).map(
    ([key, value]) => `${key} ${put(key, value) ?? "unknown"}`,
  );
  return h("tr", h("th", name), h("td", stale ? badge("unknown", "stale") : words.join(", ")));
}
