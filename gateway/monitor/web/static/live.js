// Follows the cabinet's status, and says so as soon as it can no longer vouch for it.

import { ask } from "./ask.js";

const FRESH_FOR = 3000;
const CHECK_EVERY = 100;
const SHORTEST_PAUSE = 250;
const LONGEST_PAUSE = 1000;
// The daemon pays for each element that it describes, so a large cabinet is asked less often.
const PAUSE_PER_ELEMENT = 3;

// One clock stands still while a phone sleeps, and the other can be set back.
const instant = () => [performance.now(), Date.now()];
const elapsed = ([steady, wall]) => Math.max(performance.now() - steady, Date.now() - wall);

/** Calls `show({cabinet, status, doubt, heard})`. With a `doubt`, `status` is old or absent. */
export function follow(show) {
  let cabinet = null;
  let last = null;
  let doubt = "waiting for the monitor";

  // Counted from the asking, since an answer may have lain anywhere on its way.
  const ageOf = ({ asked }) => elapsed(asked);
  const tell = () => show({ cabinet, status: last?.status, doubt, heard: last?.asked[1] });

  function lose(cause) {
    doubt = cause;
    tell();
  }

  function check() {
    if (doubt) return;
    // A hidden tab's timers may not run, and it is shown again as it was left.
    if (document.hidden) lose("this tab was in the background");
    else if (ageOf(last) > FRESH_FOR) lose("no fresh answer has come from the cabinet");
  }

  async function poll() {
    const asked = instant();
    const answer = { asked, status: await ask("status") };
    const { health, cause, elements } = answer.status;
    cabinet = answer.status.cabinet;
    if (!elements) return lose(health === "not running" ? "the daemon is not running" : cause);
    if (document.hidden || ageOf(answer) > FRESH_FOR) return lose("the answer came too late");
    [last, doubt] = [answer, null];
    tell();
  }

  async function run() {
    try {
      if (!document.hidden) await poll();
    } catch (error) {
      lose(error.message);
    } finally {
      const pause = PAUSE_PER_ELEMENT * (last?.status.elements.length ?? 0);
      setTimeout(run, Math.min(Math.max(pause, SHORTEST_PAUSE), LONGEST_PAUSE));
    }
  }

  setInterval(check, CHECK_EVERY);
  document.addEventListener("visibilitychange", check);
  document.addEventListener("freeze", () => lose("this tab was asleep"));
  addEventListener("pagehide", () => lose("this page was left"));
  tell();
  run();
}
