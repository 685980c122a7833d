"""One line of the recording, and how a maintainer reads it."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from gateway.decode.sci import telegram_words
from gateway.times import SECOND

START, GAP, LEVELS = OWN_KINDS = "start", "gap", "levels"
"""The monitor's own kinds, which bear on every subject. The daemon's are in its `history.py`.

start   a run of the daemon begins
gap     `missed` events are not recorded; None is the unknown end of a run
levels  what the daemon said, when asked after a gap, of all that had not changed since
"""

_EARLY_NOTES = {"stopped, with every output off": "stopped", "movement failed": "failed"} | {
    f"{words} {end} ({side})": f"{means} {end}"
    for words, means in (("commanded to", "commanded"), ("detected", "detected"))
    for end in ("normal", "reverse")
    for side in ("left", "right")
}
"""What was meant by the notes of releases that stored no `means`."""
_CONTACT = {True: "made", False: "open", None: "unreadable"}


@dataclass(frozen=True, slots=True)
class Event:
    id: int
    """Gives the true order, whatever the clocks did."""
    run: str
    mono: int
    """Comparable only within a run."""
    wall: int
    kind: str
    subject: str
    detail: Mapping[str, Any]

    @property
    def means(self) -> str:
        """What a note tells a program, if anything."""
        text = self.detail["text"] if self.kind == "note" else ""
        return str(self.detail.get("means", _EARLY_NOTES.get(text, "")))


def in_words(event: Event) -> str:
    """Without its time and subject. Nothing is escaped."""
    match event.kind, event.detail:
        case "telegram", {"incoming": incoming, "link": link, "data": data, "dialect": dialect}:
            said = telegram_words(bytes.fromhex(data), dialect)
            return f"{'received' if incoming else 'sent'} on {link}: {said}"
        case "coil", {"name": name, "level": on, "channel": channel}:
            return f"coil {name} {'ON' if on else 'off'} ({channel})"
        case "contact", {"name": name, "level": made, "channel": channel}:
            return f"contact {name} {_CONTACT[made]} ({channel})"
        case "link", {"up": up}:
            return f"link {'up' if up else 'DOWN'}"
        case "alarm", {"text": text, "active": active}:
            return f"{'ALARM' if active else 'cleared:'} {text}"
        case "start", _:
            return f"run {event.run} of the daemon begins"
        case "gap", {"missed": None}:
            return "GAP: the end of this run is unknown; the daemon was killed, or was not watched"
        case "gap", {"missed": missed}:
            return f"GAP: {missed} {'event was' if missed == 1 else 'events were'} missed"
        case "levels", {"alarms": alarms}:
            standing = (f"; ALARM {subject}: {text}" for subject, _, text in alarms)
            return "every level is known again" + "".join(standing)
    return str(event.detail.get("text", event.kind))


def local_time(wall: int) -> str:
    """With its offset, so that it means the same in another place and in the hour that repeats."""
    seconds, rest = divmod(wall, SECOND)
    moment = datetime.fromtimestamp(seconds, UTC).replace(microsecond=rest // 1000)
    return moment.astimezone().isoformat(" ", "milliseconds")
