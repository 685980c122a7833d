// What is no alarm yet and still wants a maintainer: a slowing machine, a recorder in trouble.

import { ask } from "./ask.js";
import { draw, h, part } from "./dom.js";
import { badge, counted, historyOf, seconds } from "./words.js";

const PAUSE = 10_000;

export async function watchUpkeep() {
  try {
    const { recorder, creeping, trouble } = await ask("upkeep");
    const warnings = [
      ...creeping.map(slowing),
      trouble && `The recording cannot be read: ${trouble}`,
      recorder.trouble && `The recorder is in trouble: ${recorder.trouble}`,
      recorder.lost > 0 && `The recorder has lost ${counted(recorder.lost, "event")}`,
      ...recorder.set_aside.map((file) => `A recording was set aside as ${file}`),
    ];
    draw(
      part("upkeep"),
      warnings.filter(Boolean).map((each) => h("li", badge("doubt", "warning"), " ", each)),
    );
  } catch {
    // The banner tells of a monitor that is gone, and these warnings stay true without it.
  }
  setTimeout(watchUpkeep, PAUSE);
}

function slowing({ point, machine, target, baseline, recent }) {
  const times = `${seconds(recent)} to ${target}, up from ${seconds(baseline)}`;
  return [h("a", { href: historyOf(point) }, point), `: ${machine} is slowing: ${times}`];
}
