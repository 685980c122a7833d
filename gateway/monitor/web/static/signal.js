// A signal: its head and its indicators, with each lamp as its proving relay has it.

import { h } from "./dom.js";
import { flag } from "./relays.js";
import { badge, level, unknown } from "./words.js";

const PITCH = 28;

export function signalState({ state, target, indicators }) {
  if (state === null) return unknown();
  if (state === "no aspect") return badge("bad", state);
  const shown = indicators.filter((each) => each.state).map((x) => `${x.name} ${x.state}`);
  const obeys = state === target && indicators.every((each) => each.state === each.target);
  return badge(obeys ? "plain" : "doubt", [state, ...shown].join(", "));
}

export function signalBody(signal, named) {
  const { state, target, luminosity, lamps, indicators, inputs } = signal;
  const wires = new Map(inputs.map((each) => [each.name, each.channel]));
  // A proving relay that the whole head shares says nothing of one lamp.
  const isOwn = (name) => lamps.filter((each) => each.inputs.includes(name)).length < 2;
  const marked = (lamp) => lamp.inputs.some((name) => isOwn(name) && named.has(wires.get(name)));
  const line = (name, isMarked, ...words) =>
    h("li", { class: isMarked && "named" }, h("b", name), words, isMarked && flag());
  const ofHead = (lamp) => line(lamp.name, marked(lamp), burning(lamp), reserve(lamp));
  const ofIndicator = (each) =>
    line(each.name, each.lamps.some(marked), indication(each), each.lamps.map(reserve));
  return [
    h("div.signal", head(lamps), h("ul", lamps.map(ofHead), indicators.map(ofIndicator))),
    state !== null &&
      h("p.faint", state !== target && `Should show ${target}. `, `Luminosity: ${luminosity}.`),
  ];
}

const burning = ({ lit, flashing }) =>
  flashing ? level(true, "flashing") : level(lit, "lit", "dark");

const reserve = (lamp) => lamp.reserve && badge("doubt", "on reserve");

/** Every lamp that proves is drawn, so a stray one shows beside the right one. */
function indication({ state, target, lamps }) {
  if (lamps.some((each) => each.lit === null)) return level(null);
  const lit = lamps.filter((each) => each.lit);
  return [
    lit.length ? lit.map((x) => h(`span.figure.lit.${x.colour}`, x.shows)) : level(false, "", "dark"),
    target && target !== state && h("small", `should be ${target}`),
  ];
}

/** Lamps that the type gives no place hang below the others, in its order. */
function places(lamps) {
  let row = Math.max(0, ...lamps.map((each) => each.place?.[1] ?? 0));
  return lamps.map((each) => each.place ?? [1, ++row]);
}

function head(lamps) {
  const at = places(lamps);
  const [wide, tall] = [0, 1].map((axis) => Math.max(...at.map((x) => x[axis])) * PITCH + 8);
  return h(
    "svg.head",
    { width: wide + 8, height: tall + 16, "aria-hidden": "true" },
    h("path.post", { d: `M${4 + wide / 2} ${tall}v14m-10 0h20` }),
    h("rect", { x: 4, y: 0.5, width: wide, height: tall, rx: 18 }),
    lamps.map((lamp, n) => bulb(lamp, 8 + PITCH * (at[n][0] - 0.5), 4 + PITCH * (at[n][1] - 0.5))),
  );
}

function bulb({ colour, lit, flashing }, x, y) {
  const look = flashing ? `lit flashing ${colour}` : lit && `lit ${colour}`;
  return [
    h("circle", { cx: x, cy: y, r: 11, class: look }),
    lit === null && h("text", { x, y: y + 5, "text-anchor": "middle" }, "?"),
  ];
}
