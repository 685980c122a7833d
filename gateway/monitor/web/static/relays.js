// Every wire of an element: what is driven beside what is read.

import { h } from "./dom.js";
import { level, span, table } from "./words.js";

export const flag = () => h("b.flag", { role: "img", "aria-label": "named by an alarm" }, "◀");

/** `named` holds the channels that an alarm finds at fault. */
export function relays({ outputs, inputs, combined = {} }, named) {
  const names = new Set([...outputs, ...inputs].map((each) => each.name));
  const rows = [...names].map((name) => {
    const [coil, contact] = [outputs, inputs].map((side) => side.find((x) => x.name === name));
    const wires = [...new Set([coil?.channel, contact?.channel])].filter(Boolean);
    const marked = wires.some((wire) => named.has(wire));
    return h(
      "tr",
      { class: marked && "named" },
      h("th", name, marked && flag()),
      h("td", coil && level(coil.on, "on", "off")),
      h("td", contact && reading(contact)),
      h("td.number", contact && contact.age !== null && span(contact.age)),
      h(
        "td.wire",
        wires.map((wire) => h("div", wire)),
      ),
    );
  });
  const together = Object.entries(combined).map(([name, made]) =>
    h(
      "tr",
      h("td", { colspan: 2 }, name),
      h("td", level(made)),
      h("td"),
      h("td.faint", "combined"),
    ),
  );
  return table(["relay", "coil", "contact", "for", "wire"], [rows, together]);
}

function reading({ raw, made }) {
  return [level(raw), raw !== made && h("small", " settling")];
}
