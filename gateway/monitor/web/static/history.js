// The recording of one element, or of all: its throws, the diagram of one, and its last events.

import { ask } from "./ask.js";
import { draw, h, part } from "./dom.js";
import { plots } from "./plot.js";
import { badge, clock, day, historyOf, seconds, table } from "./words.js";

const PAUSE = 2000;
const SUBJECTS = ["elements", "links", "devices", "detectors"];
const TONES = { arrived: "good", failed: "bad", "under way": "busy", stopped: "doubt" };

let place = null;
let timer;
let drawnDiagram;

/** Takes `history`, and perhaps `throw` and `before`, from the address; null ends the showing. */
export function showHistory(chosen) {
  place = chosen;
  clearTimeout(timer);
  if (!place) return;
  for (const id of ["throw", "diagram", "times"]) draw(part(id));
  drawnDiagram = null;
  refresh(chosen).then(() => chosen === place && reveal());
}

export function offerSubjects(status) {
  const chosen = place?.get("history") ?? "";
  const names = SUBJECTS.flatMap((list) => status?.[list] ?? []).map((each) => each.name);
  const option = (name) => h("option", { value: name }, name || "the whole cabinet");
  const select = part("subject");
  draw(select, [...new Set(["", ...names, chosen])].map(option));
  if (document.activeElement !== select) select.value = chosen;
  select.onchange = () => (location.hash = historyOf(select.value));
}

function reveal() {
  const { top } = part("history").getBoundingClientRect();
  if (top < 0 || top > innerHeight / 2) part("history").scrollIntoView();
}

async function refresh(mine) {
  try {
    const query = { subject: mine.get("history"), before: mine.get("before") ?? 0 };
    const { throws, more, events, times } = await ask("history", query);
    if (mine !== place) return;
    const id = Number(mine.get("throw") ?? throws[0]?.id);
    draw(part("throws"), throws.length > 0 && throwList(throws, more, id));
    draw(part("events"), eventList(events));
    draw(part("times"), plots(times));
    if (id) await showThrow(mine, id);
    else draw(part("throw"));
  } catch (error) {
    if (mine === place)
      draw(part("throw"), h("p", badge("bad", "not up to date"), " ", error.message));
  }
  if (mine === place) timer = setTimeout(refresh, PAUSE, mine);
}

async function showThrow(mine, id) {
  const width = part("diagram").clientWidth;
  const found = await ask("diagram", { throw: id, width });
  if (mine !== place) return;
  draw(
    part("throw"),
    found.throw && throwHeading(found.throw),
    found.note && h("p.faint", found.note),
  );
  if (found.svg === drawnDiagram) return;
  drawnDiagram = found.svg;
  // The monitor has escaped every text in it, and the page's policy would run nothing anyway.
  const parsed = found.svg && new DOMParser().parseFromString(found.svg, "image/svg+xml");
  part("diagram").replaceChildren(parsed ? parsed.documentElement : "");
}

const outcome = (each) => badge(TONES[each.outcome] ?? "unknown", each.outcome);

function throwHeading(each) {
  const { point, target, wall, cause } = each;
  return [
    h("h2", `${point} to ${target}, ${day(wall)} ${clock(wall)}`),
    h("p", outcome(each), " ", cause),
  ];
}

function address(changes) {
  return `#${new URLSearchParams({ ...Object.fromEntries(place), ...changes })}`;
}

function throwList(throws, more, chosen) {
  const row = (each) =>
    h(
      "tr",
      { "aria-current": each.id === chosen && "true" },
      h(
        "td",
        h("a", { href: address({ throw: each.id }) }, `${day(each.wall)} ${clock(each.wall)}`),
      ),
      h("td.text", `${each.point} to ${each.target}`),
      h("td", outcome(each)),
      h("td.number", each.duration !== null && seconds(each.duration)),
    );
  return [
    h("h2", "Throws"),
    table(["began", "point", "outcome", "took"], throws.map(row)),
    more && h("p", h("a", { href: address({ before: throws.at(-1).id }) }, "Older throws")),
  ];
}

function eventList(events) {
  if (!events.length)
    return [h("h2", "Last events"), h("p.faint", "None lately. Older ones are in fieldgate log.")];
  const row = ({ wall, subject, text, grave }, n) => [
    (n === 0 || day(wall) !== day(events[n - 1].wall)) &&
      h("tr", h("th", { colspan: 2 }, day(wall))),
    h(
      "tr",
      { class: grave && "named" },
      h("td.number", clock(wall, { exact: true })),
      h("td.text", h("b", subject), " ", text),
    ),
  ];
  return [h("h2", "Last events, newest first"), h("table", h("tbody", events.map(row)))];
}
