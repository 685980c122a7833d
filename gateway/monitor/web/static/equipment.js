// Links, I/O devices, and the broken-rail detectors with their blocks.

import { h } from "./dom.js";
import { badge, historyOf, since, verdict } from "./words.js";

export function equipment({ links, devices, detectors, blocks }) {
  const cards = [
    card("Links", links.map(link)),
    card(
      "Devices",
      devices.map((x) => row(named(x), verdict(x.ok, "working", "lost"))),
    ),
    card("Broken rail", [
      ...detectors.map((x) => row(["Detector ", named(x)], verdict(x.ok, "reporting", "silent"))),
      ...blocks.map((x) => row(`Block ${x.id}`, verdict(x.ok, "open", "held"), x.cause)),
    ]),
  ].filter(Boolean);
  return cards.length > 0 && [h("h2", "Equipment"), h("div.cards", cards)];
}

export function counters(counts) {
  const rows = Object.entries(counts).map(([name, count]) =>
    h("tr", h("td", name.replaceAll("_", " ")), h("td.number", count)),
  );
  return h("details", h("summary", "Counters"), h("table", h("tbody", rows)));
}

const named = ({ name }) => h("a", { href: historyOf(name) }, name);

const row = (name, state, note) => h("li", h("b", name), state, note && h("div.faint", note));

function card(heading, rows) {
  return rows.length > 0 && h("article.card", h("header", h("h3", heading)), h("ul.rows", rows));
}

function link(each) {
  const state = verdict(each.ok, `up${since(each.age)}`, `down${since(each.age)}`);
  const lost = each.lost_channels?.map((number) => badge("bad", `channel ${number} lost`));
  return row(
    [named(each), ` to ${each.interlocking}`],
    [state, lost],
    each.ok !== null && counters(each.counters),
  );
}
