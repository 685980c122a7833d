// Each machine's throw time to each end, throw after throw, against what it used to take.

import { h } from "./dom.js";
import { badge, counted, day, seconds } from "./words.js";

const [WIDTH, HEIGHT, LEFT, TOP, BOTTOM] = [320, 130, 50, 10, 108];

export function plots(series) {
  return series.length > 0 && [h("h2", "Throw times"), h("div.cards", series.map(card))];
}

function card(each) {
  const { machine, target, baseline, recent, creeping } = each;
  const usual =
    baseline === null ? "too few throws for a trend" : `used to take ${seconds(baseline)} (dashed)`;
  return h(
    "article.card",
    h("header", h("h3", `${machine} to ${target}`), creeping && badge("doubt", "slowing")),
    plot(each),
    h("p.faint", `Lately ${seconds(recent)}; ${usual}.`),
  );
}

function roundMarks(low, high) {
  const power = 10 ** Math.floor(Math.log10((high - low) / 4));
  const step = [1, 2, 5, 10].map((each) => each * power).find((each) => 4 * each >= high - low);
  const first = Math.floor(low / step);
  return Array.from({ length: Math.ceil(high / step) - first + 1 }, (_, n) => (first + n) * step);
}

function plot({ throws, baseline, creeping }) {
  const times = throws.map((each) => each.time);
  const all = [...times, baseline ?? times[0]];
  // With room above and below, so that a steady machine's jitter does not look like a trend.
  const marks = roundMarks(0.85 * Math.min(...all), 1.1 * Math.max(...all, 0.1));
  const [low, high] = [marks[0], marks.at(-1)];
  const x = (n) => (LEFT + ((WIDTH - LEFT) * (n + 0.5)) / times.length).toFixed(1);
  const y = (time) => (BOTTOM - ((BOTTOM - TOP) * (time - low)) / (high - low)).toFixed(1);
  const rule = (look, time) => h(`path.${look}`, { d: `M${LEFT} ${y(time)}H${WIDTH}` });
  const tick = (time) => [
    rule("grid", time),
    h("text", { x: LEFT - 5, y: y(time), dy: 4, "text-anchor": "end" }, seconds(time)),
  ];
  const dot = ({ time, wall }, n) =>
    h(
      "circle",
      { cx: x(n), cy: y(time), r: times.length > 40 ? 1.5 : 3 },
      h("title", `${day(wall)}: ${seconds(time)}`),
    );
  const label = `${counted(times.length, "throw")}, the last in ${seconds(times.at(-1))}`;
  return h(
    "svg.plot",
    {
      viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
      role: "img",
      "aria-label": label,
      class: creeping && "doubt",
    },
    marks.map(tick),
    baseline !== null && rule("baseline", baseline),
    h("polyline", { points: times.map((time, n) => `${x(n)},${y(time)}`).join(" ") }),
    throws.map(dot),
    h(
      "text",
      { x: LEFT, y: HEIGHT - 4 },
      `${counted(times.length, "throw")} since ${day(throws[0].wall)}`,
    ),
  );
}
