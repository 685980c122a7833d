// The active alarms, newest first, each with the wires at fault as they are now.

import { h } from "./dom.js";
import { counted, historyOf, level, since } from "./words.js";

const AT_FIRST = 6;

export function alarms(status, choice) {
  const live = status.health !== null;
  const all = [...status.alarms].sort((a, b) => a.age - b.age);
  if (!all.length) return live && h("p.quiet", "No active alarm.");
  const shown = choice.allAlarms ? all : all.slice(0, AT_FIRST);
  const more = { onclick: () => choice.change({ allAlarms: !choice.allAlarms }) };
  return [
    h("h2", live ? counted(all.length, "alarm") : "Alarms when last heard"),
    h(
      "ul.alarms",
      shown.map((each) => alarm(each, live && wiresOf(each, status))),
    ),
    all.length > AT_FIRST && h("button", more, choice.allAlarms ? "Show fewer" : "Show all"),
  ];
}

function alarm({ subject, cause, age }, wires) {
  return h(
    "li",
    h("p.cause", h("b", subject), ": ", cause),
    h("p.age", since(age), " ", h("a", { href: historyOf(subject) }, "What happened before")),
    wires.length > 0 && h("ul.wires", wires),
  );
}

function wiresOf({ subject, channels }, { elements }) {
  const inputs = elements.find((each) => each.name === subject)?.inputs ?? [];
  return channels.map((channel) => {
    const input = inputs.find((each) => each.channel === channel);
    const reading = input && [h("b", input.name), " ", level(input.raw), since(input.age), " "];
    return h("li", reading, h("span.wire", channel));
  });
}
