// A point: the turnout seen from its toe, and what each machine's contacts prove.

import { h } from "./dom.js";
import { flag } from "./relays.js";
import { badge, level, unknown } from "./words.js";

const ENDS = ["normal", "reverse"];
const MIDDLE = 56;
const HALF_GAUGE = 15;
const [TOE, HEEL, FROG, END] = [44, 104, 176, 246];
const SPREAD = (x) => 34 * ((x - TOE) / (END - TOE)) ** 1.9;
// A leg is -1 for left, which is drawn upwards, and 1 for right.
const LEGS = [-1, 1];

export function pointState(point) {
  if (point.state === null) return unknown();
  if (point.moving_to) return badge("busy", `moving to ${point.moving_to}`);
  return badge(ENDS.includes(point.state) ? "good" : "bad", point.state);
}

export function pointBody(point, named) {
  const unable = point.able === false && h("p", badge("bad", "unable to move"));
  const note = point.driven ? unable : h("p.faint", "Detected only.");
  return [turnout(point), note, detection(point, named)];
}

/** The height of a leg's outer rail (1), its middle (0) or its inner rail (-1). */
const height = (leg, rail, x) => MIDDLE + leg * (SPREAD(Math.max(x, TOE)) + rail * HALF_GAUGE);

function course(leg, rail, from, to) {
  const steps = Array.from({ length: 13 }, (_, n) => from + ((to - from) * n) / 12);
  return steps.map((x) => `${x.toFixed(1)},${height(leg, rail, x).toFixed(1)}`).join(" ");
}

function turnout(point) {
  const normal = point.normal_is === "left" ? -1 : 1;
  const legOf = (end) => ({ normal, reverse: -normal })[end] ?? 0;
  const frogs = point.machines.filter((each) => each.part === "frog");
  const tongues = point.machines.filter((each) => !frogs.includes(each));
  const lie = (machines) => {
    const agreed = machines.every((each) => !each.trailed && each.detected === machines[0].detected);
    const leg = agreed ? legOf(machines[0]?.detected) : 0;
    const doubt = point.state === null ? "unknown" : point.moving_to ? "busy" : "bad";
    return { leg, tone: leg ? "lies" : doubt };
  };
  const set = legOf(point.state);
  const movable = frogs.length > 0;
  return h(
    "svg.turnout",
    { viewBox: "0 0 310 112", role: "img", "aria-label": `turnout: ${point.state ?? "unknown"}` },
    set !== 0 && h("polyline.route", { points: course(set, 0, 2, END) }),
    ENDS.map((end) => rails(legOf(end), end, point.state === end)),
    blades(lie(tongues)),
    movable ? nose(lie(frogs)) : LEGS.map(fixedNose),
    caption((TOE + HEEL) / 2, "tongue", lie(tongues)),
    movable && caption(FROG - 12, "frog", lie(frogs)),
  );
}

function rails(leg, end, set) {
  const label = { x: END + 5, y: height(leg, 0, END) + 4, class: set && "set" };
  return [
    h("polyline.rail", { points: course(leg, 1, 2, END) }),
    h("polyline.rail", { points: course(leg, -1, HEEL, FROG - 26) }),
    h("polyline.rail", { points: course(leg, -1, FROG + 24, END) }),
    h("text", label, end),
  ];
}

const fixedNose = (leg) => h("polyline.rail", { points: course(leg, -1, FROG, FROG + 24) });

/** A leg is set when its inner rail, the blade, lies against the other leg's stock rail. */
function blades({ leg, tone }) {
  return LEGS.map((own) => {
    const gap = own === leg ? 2 : leg ? 9 : 5.5;
    const tip = height(own, -1, TOE) + own * gap;
    return h(`path.blade.${tone}`, { d: `M${HEEL} ${height(own, -1, HEEL)}L${TOE} ${tip}` });
  });
}

/** The nose swings to close the gap in the inner rail of the leg that is set. */
function nose({ leg, tone }) {
  const [upper, lower] = LEGS.map((each) => `${FROG + 24} ${height(each, -1, FROG + 24)}`);
  const tip = leg ? `${FROG - 26} ${height(leg, -1, FROG - 26)}` : `${FROG - 18} ${MIDDLE}`;
  return h(`path.blade.${tone}`, { d: `M${upper}L${tip}L${lower}` });
}

function caption(x, name, { tone }) {
  const sign = { lies: "", bad: "✗ ", busy: "↔ ", unknown: "? " }[tone];
  return h(`text.caption.${tone}`, { x, y: 106, "text-anchor": "middle" }, sign + name);
}

function detection(point, named) {
  const inputs = new Map(point.inputs.map((each) => [each.name, each]));
  const contact = (name) => {
    const { raw, channel } = inputs.get(name);
    const marked = named.has(channel);
    const word = h("span.unseen", { true: " made", false: " open" }[raw] ?? " unknown");
    return h(
      "span.contact",
      { class: marked && "named" },
      level(raw, name, name, name),
      word,
      marked && flag(),
    );
  };
  const proves = ({ detected, trailed, trailed_inputs }) => {
    if (trailed) return [badge("bad", "trailed"), " ", trailed_inputs.map(contact)];
    if (detected) return detected;
    return point.state === null ? "unknown" : badge(point.moving_to ? "busy" : "bad", "neither");
  };
  const row = (each) =>
    h(
      "tr",
      h("th", each.name),
      ENDS.map((end) => h("td", each.inputs[end].map(contact))),
      h("td", proves(each)),
    );
  const { control, direction } = point;
  const contactors = () =>
    h(
      "tr",
      h("th", "contactor"),
      ENDS.map((end) => h("td", direction[end].inputs.map(contact))),
      h("td"),
    );
  const combined = ENDS.map((end) => h("td", level(point.combined[end])));
  return h(
    "div.scrolls",
    h(
      "table.detection",
      h(
        "thead",
        h(
          "tr",
          ["", ...ENDS, "proves"].map((each) => h("th", each)),
        ),
      ),
      h(
        "tbody",
        control && row({ name: "WR", ...control }),
        direction && contactors(),
        point.machines.map(row),
      ),
      h("tfoot", h("tr", h("th", "combined"), combined, h("td"))),
    ),
  );
}
