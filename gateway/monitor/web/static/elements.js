// A card for each element, grouped by kind.

import { h } from "./dom.js";
import { pointBody, pointState } from "./point.js";
import { relays } from "./relays.js";
import { signalBody, signalState } from "./signal.js";
import { badge, historyOf, level, table, unknown, verdict } from "./words.js";

const inOrder = (element) => verdict(element.ok, "in order", "faulty");
const KINDS = {
  point: { heading: "Points", state: pointState, body: pointBody },
  signal: { heading: "Signals", state: signalState, body: signalBody },
  "train detection": { heading: "Track sections", state: inOrder, body: sections },
  "generic I/O": { heading: "Generic I/O", state: inOrder, body: channels },
};

/** `choice` is the viewer's: `text` and `faulty` filter, and `opened` lists relay tables. */
export function elements({ elements: all, alarms }, choice) {
  const wanted = all.filter((each) => matches(each, choice));
  if (all.length && !wanted.length) return h("p.faint", "No element matches.");
  return Object.entries(KINDS).map(([kind, { heading }]) => {
    const cards = wanted.filter((each) => each.kind === kind).map((x) => card(x, alarms, choice));
    return cards.length > 0 && h("section", h("h2", heading), h("div.cards", cards));
  });
}

function matches(element, { text, faulty }) {
  const parts = [element, ...(element.sections ?? []), ...(element.channels ?? [])];
  const wires = [...element.inputs, ...element.outputs];
  const names = [...parts.map((each) => each.name), ...wires.map((each) => each.channel)];
  return !(faulty && element.ok) && names.some((each) => each.toLowerCase().includes(text));
}

function card(element, alarms, choice) {
  const { name, type, kind, ok, established } = element;
  const own = ok === null ? [] : alarms.filter((each) => each.subject === name);
  const named = new Set(own.flatMap((each) => each.channels));
  const open = choice.opened.has(name);
  const toggle = { "aria-expanded": String(open), onclick: () => choice.toggle(name) };
  return h(
    "article.card",
    { class: ok === false && "faulty", "data-element": name },
    h("header", h("h3", name), h("small", type), KINDS[kind].state(element)),
    established === false && h("p", badge("bad", "not connected to the interlocking")),
    KINDS[kind].body(element, named),
    h("footer", h("button", toggle, "Relays"), h("a", { href: historyOf(name) }, "History")),
    open && relays(element, named),
  );
}

function sections(element) {
  const tones = { vacant: "plain", occupied: "doubt", disturbed: "bad" };
  const section = ({ name, state, resetting, resettable }) =>
    h(
      "li",
      h("b", name),
      h(`span.track.${state ?? "unknown"}`),
      state ? badge(tones[state], state) : unknown(),
      state && (resetting || resettable)
        ? h("small.reset", resetting ? "being reset" : "a conditional reset (FC-C) is allowed")
        : false,
    );
  return h("ul.sections", element.sections.map(section));
}

function channels(element) {
  const shown = (state) => {
    if (state === "disturbed") return badge("bad", state);
    return level(state && state !== "off", state, state);
  };
  const row = ({ name, direction, state }) =>
    h("tr", h("th", name), h("td", direction), h("td", shown(state)));
  return table(["channel", "direction", "state"], element.channels.map(row));
}
