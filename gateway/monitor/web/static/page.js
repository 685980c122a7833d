// Puts the page together. The part of the address after # says which view is shown.

import { alarms } from "./alarms.js";
import { cabBus, sample } from "./bus.js";
import { draw, h, part } from "./dom.js";
import { elements } from "./elements.js";
import { equipment } from "./equipment.js";
import { offerSubjects, showHistory } from "./history.js";
import { follow } from "./live.js";
import { withoutValues } from "./stale.js";
import { watchUpkeep } from "./upkeep.js";
import { clock, day, historyOf, span, verdict } from "./words.js";

let seen = {};

const choice = {
  text: "",
  faulty: false,
  allAlarms: false,
  opened: new Set(),
  change(values) {
    Object.assign(choice, values);
    render();
  },
  toggle(name) {
    if (!choice.opened.delete(name)) choice.opened.add(name);
    render();
  },
};

function render() {
  const { cabinet, status, doubt, heard } = seen;
  const live = !part("live").hidden;
  document.body.classList.toggle("stale", Boolean(doubt));
  document.title = `${cabinet ?? "fieldgate"}: ${doubt ? "NOT LIVE" : status.health}`;
  draw(part("title"), h("h1", cabinet ?? "fieldgate"), !doubt && health(status), tabs(live));
  draw(part("doubt"), doubt && banner(doubt, heard));
  if (!live) offerSubjects(status);
  if (!status) return;
  draw(part("alarms"), alarms(status, choice));
  draw(part("elements"), live && elements(status, choice));
  draw(part("equipment"), live && equipment(status));
  draw(part("bus"), live && status.cab_bus && cabBus(status.cab_bus));
}

function health(status) {
  // The time is the proof of life: a page whose script has stopped shows an old one.
  const note = h(
    "small",
    `live at ${clock(seen.heard)}`,
    h("span.wide", ` · running for ${span(status.uptime)}`),
  );
  return [verdict(status.health === "healthy", "healthy", "faulty"), note];
}

function tabs(live) {
  const tab = (href, text, current) => h("a", { href, "aria-current": current && "page" }, text);
  return h("nav", tab("#", "Panel", live), tab(historyOf(""), "History", !live));
}

function banner(doubt, heard) {
  const last = heard && ` Last heard at ${clock(heard)} on ${day(heard)}.`;
  return h("p", h("b", "NOT LIVE"), ` ${doubt[0].toUpperCase()}${doubt.slice(1)}.`, last);
}

function navigate() {
  const place = new URLSearchParams(location.hash.slice(1));
  const past = place.has("history");
  part("live").hidden = past;
  part("history").hidden = !past;
  showHistory(past ? place : null);
  render();
}

part("find").oninput = ({ target }) => choice.change({ text: target.value.trim().toLowerCase() });
part("faulty").onchange = ({ target }) => choice.change({ faulty: target.checked });
addEventListener("hashchange", navigate);

follow(({ status, ...about }) => {
  seen = { ...about, status: status && about.doubt ? withoutValues(status) : status };
  if (status) sample(seen.status);
  render();
});
navigate();
watchUpkeep();
