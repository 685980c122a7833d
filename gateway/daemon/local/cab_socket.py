"""What local programs and the cab bus say to each other."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import assert_never

from gateway.cabinet.cab.station import Cab
from gateway.cabinet.effects import BusNews, Reading
from gateway.daemon.local.json_socket import Message
from gateway.protocols.cab_bus.frames import Record
from gateway.protocols.cab_bus.line import Connected, Disconnected, Missed
from gateway.protocols.cab_bus.records import LOCAL_TAGS, ButtonState, PointState, SignalState
from gateway.protocols.cab_bus.station import Refused
from gateway.times import SECOND

VERSION = 1
_EVENTS = {SignalState: "signal", PointState: "point", ButtonState: "button"}


def greet(cab: Cab) -> Iterator[Message]:
    yield {"event": "hello", "version": VERSION, "role": str(cab.settings.bus.role)}
    if cab.station.peer:
        yield tell(BusNews(Connected(cab.station.peer)))
    for reading in cab.readings.values():
        yield tell(BusNews(reading))


def alive(now: int) -> Message:
    return {"event": "alive", "time": round(now / SECOND, 3)}


def answer(cab: Cab, request: Message) -> Message:
    tag, value = request.get("tag"), request.get("value")
    if request.keys() != {"tag", "value"} or not isinstance(value, str):
        return {"error": 'send a record, such as {"tag": 128, "value": "c0de"}'}
    if not isinstance(tag, int) or tag not in LOCAL_TAGS:
        return {"error": f"the tag must be from {LOCAL_TAGS[0]} to {LOCAL_TAGS[-1]}"}
    try:
        cab.station.offer(Record(tag, bytes.fromhex(value)))
    except ValueError:
        return {"error": "the value must be hex, with two digits to a byte"}
    except Refused as refusal:
        return {"error": str(refusal)}
    return {"queued": True}


def tell(effect: BusNews) -> Message:
    match news := effect.news:
        case Record():
            return {"event": "record", **_record(news)}
        case Reading(state, stale):
            return {"event": _EVENTS[type(state)], **asdict(state), "stale": stale}
        case Connected(peer):
            return {"event": "connected", "peer": str(peer)}
        case Disconnected(cause, unsent):
            return {"event": "disconnected", "cause": cause, "unsent": list(map(_record, unsent))}
        case Missed(frames):
            return {"event": "missed", "frames": frames}
        case _:
            assert_never(news)


def _record(record: Record) -> Message:
    return {"tag": record.tag, "value": record.value.hex()}
