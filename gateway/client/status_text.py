"""A status as text for a terminal, with what is wrong first."""

from collections.abc import Iterable, Iterator
from typing import Any

from gateway.client.status import Status
from gateway.text import printable

View = dict[str, Any]
_LEVELS = {True: "made", False: "open", None: "UNREADABLE"}


def status_text(status: Status) -> str:
    blocks = [
        [f"{status['cabinet']}: {status['health']}, running for {span(status['uptime'])}"],
        [_alarm(each) for each in sorted(status["alarms"], key=lambda each: each["age"] or 0)],
        [*map(_link, status["links"]), *map(_device, status["devices"])],
        *(list(_element(each)) for each in status["elements"]),
        list(_cab_bus(status["cab_bus"])) if status["cab_bus"] else [],
        [*map(_detector, status["detectors"]), *map(_block, status["blocks"])],
    ]
    return "\n\n".join("\n".join(map(printable, block)) for block in blocks if block)


def span(seconds: float | None) -> str:
    if seconds is None:
        return "an unknown time"
    for unit, length in ("d", 86400), ("h", 3600), ("min", 60):
        if seconds >= 2 * length:
            return f"{seconds // length:.0f} {unit}"
    return f"{seconds:.1f} s" if seconds < 10 else f"{seconds:.0f} s"


def _alarm(alarm: View) -> str:
    return f"ALARM {alarm['subject']}: {alarm['cause']} [for {span(alarm['age'])}]"


def _link(link: View) -> str:
    since = "since the start" if link["age"] is None else f"for {span(link['age'])}"
    state = f"{'up' if link['ok'] else 'DOWN'} {since}"
    lost = "".join(f", channel {number} LOST" for number in link["lost_channels"])
    return f"Link {link['name']} to {link['interlocking']}: {state}{lost}"


def _device(device: View) -> str:
    return f"Device {device['name']}: {'working' if device['ok'] else 'LOST'}"


def _detector(detector: View) -> str:
    return f"Detector {detector['name']}: {'reporting' if detector['ok'] else 'SILENT'}"


def _block(block: View) -> str:
    return f"Block {block['id']}: " + ("open" if block["ok"] else f"HELD: {block['cause']}")


def _element(element: View) -> Iterator[str]:
    words = [element["state"]] if "state" in element else []
    if element.get("moving_to"):
        words.append(f"being thrown to {element['moving_to']}")
    if element.get("target", element.get("state")) != element.get("state"):
        words.append(f"should show {element['target']}")
    words += _indications(element)
    if not element["established"]:
        words.append("NOT CONNECTED to the interlocking")
    kind = element["kind"]
    yield f"{kind[0].upper()}{kind[1:]} {element['name']}: {', '.join(words) or 'connected'}"
    if kind == "point":
        wr = [{"name": "WR", **element["control"]}] if element["control"] else []
        lie = (*wr, *element["machines"])
        yield _row("detected", (f"{x['name']} {x['detected'] or 'NEITHER'}" for x in lie))
        if trailed := [each["name"] for each in element["machines"] if each.get("trailed")]:
            yield _row("TRAILED", trailed)
        combined = dict(element["combined"])
        if not element.get("driven", True):
            del combined["unlocked"]
        yield _row("combined", (f"{x} {_LEVELS[on]}" for x, on in combined.items()))
    for part in *element.get("sections", ()), *element.get("channels", ()):
        reset = [word for word in ("resetting", "resettable") if part.get(word)]
        yield _row(part.get("direction", "section"), [f"{part['name']} {part['state']}", *reset])
    if outputs := element["outputs"]:
        yield _row("coils", (f"{each['name']} {'ON' if each['on'] else 'off'}" for each in outputs))
    inputs = element["inputs"]
    names, channels = (max((len(x[key]) for x in inputs), default=0) for key in ("name", "channel"))
    for each in inputs:
        since = "" if each["age"] is None else f" for {span(each['age'])}"
        settling = "" if each["raw"] is each["made"] else f", still counted {_LEVELS[each['made']]}"
        wire = f"{each['name']:{names}}  {each['channel']:{channels}}"
        yield _row("contact", [f"{wire}  {_LEVELS[each['raw']]}{since}{settling}"])


def _indications(element: View) -> Iterator[str]:
    for each in element.get("indicators", ()):
        if each["state"]:
            yield f"{each['name']} {each['state']}"
        if each["target"] not in (None, each["state"]):
            yield f"should show {each['name']} {each['target']}"


def _cab_bus(bus: View) -> Iterator[str]:
    peer = f" to {bus['peer']}" if bus["peer"] else ""
    yield f"Cab bus, as {bus['role']}: {bus['state']}{peer}"
    if bus["counters"]:
        yield _row("counted", (f"{n} {x.replace('_', ' ')}" for x, n in bus["counters"].items()))
    for heard in bus["heard"]:
        values = (
            f"{key} {'unknown' if value is None else value}"
            for key, value in heard.items()
            if key not in ("name", "stale")
        )
        said = "STALE" if heard["stale"] else ", ".join(values)
        yield _row("heard", [f"{heard['name']}: {said}"])


def _row(label: str, items: Iterable[str]) -> str:
    return f"  {label:9} {', '.join(items)}"
