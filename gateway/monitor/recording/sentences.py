"""An event in a maintainer's words. Nothing here is escaped."""

from datetime import UTC, datetime

from gateway.decode.sci import telegram_words
from gateway.monitor.recording.events import Event
from gateway.times import SECOND

_CONTACT = {True: "made", False: "open", None: "unreadable"}


def in_words(event: Event) -> str:
    """Without its time and subject."""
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
