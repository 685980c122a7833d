// A signal: its head, with each lamp as its proving relay has it.

import { h } from "./dom.js";
import { flag } from "./relays.js";
import { badge, level, unknown } from "./words.js";

const COLOURS = ["red", "yellow", "green", "white", "blue"];
const PITCH = 28;

export function signalState({ state, target }) {
  if (state === null) return unknown();
  if (state === "no aspect") return badge("bad", state);
  return badge(state === target ? "plain" : "doubt", state);
}

export function signalBody(signal, named) {
  const { state, target, luminosity, lamps, inputs } = signal;
  const marked = (lamp) => named.has(inputs.find((x) => x.name === lamp.proof)?.channel);
  const line = (lamp) =>
    h(
      "li",
      { class: marked(lamp) && "named" },
      h("b", lamp.name),
      level(lamp.lit, "lit", "dark"),
      marked(lamp) && flag(),
    );
  return [
    h("div.signal", head(lamps), h("ul", lamps.map(line))),
    state !== null &&
      h("p.faint", state !== target && `Should show ${target}. `, `Luminosity: ${luminosity}.`),
  ];
}

function head(lamps) {
  const tall = lamps.length * PITCH + 8;
  return h(
    "svg.head",
    { width: 44, height: tall + 16, "aria-hidden": "true" },
    h("path.post", { d: `M22 ${tall}v14m-10 0h20` }),
    h("rect", { x: 4, y: 0.5, width: 36, height: tall, rx: 18 }),
    lamps.map(({ name, lit }, n) => {
      const colour = COLOURS.find((each) => name.toLowerCase().includes(each)) ?? "white";
      const y = 4 + PITCH * (n + 0.5);
      return [
        h("circle", { cx: 22, cy: y, r: 11, class: lit && `lit ${colour}` }),
        lit === null && h("text", { x: 22, y: y + 5, "text-anchor": "middle" }, "?"),
      ];
    }),
  );
}
