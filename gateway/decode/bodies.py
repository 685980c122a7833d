"""Which protocol a frame's body belongs to, and what it says. The envelope does not tell."""

from dataclasses import asdict

from gateway.decode.reading import Fields, Protocol, Reading
from gateway.decode.sci import read_telegram, resembles_telegram
from gateway.protocols import broken_rail
from gateway.protocols.broken_rail import BlockState, Report, Subject
from gateway.protocols.cab_bus import frames, records
from gateway.protocols.framed import FramedSettings
from gateway.protocols.ktcs.frames import MAX_FRAME, Op

_OPS = {bytes([op]): op for op in Op}
_RECORDS = {records.SIGNAL: "signal", records.POINT: "point", records.BUTTON: "button"}


def read_body(body: bytes, frame_size: int) -> Reading:
    if reading := _framed(body) or _ktcs(body, frame_size):
        return reading
    bus, rail = _cab_bus(body), _broken_rail(body)
    if bus and rail:
        # Type and destination can also be read as a station, and an ATP's address as a type.
        return bus.with_note(f"it also fits broken rail, from station {rail.fields['station']}")
    stranger = Reading(Protocol.ENVELOPE, body, fields={"body": body.hex()})
    return bus or rail or stranger.with_problem("the body fits none of the envelope's protocols")


def _framed(body: bytes) -> Reading | None:
    if not body:
        return Reading(Protocol.FRAMED, body, "heartbeat")
    if not resembles_telegram(body):
        return None
    reading = Reading(Protocol.FRAMED, body, "telegram", carries=(read_telegram(body),))
    return _within(reading, "body", len(body), FramedSettings().max_telegram)


def _ktcs(body: bytes, frame_size: int) -> Reading | None:
    op, data = _OPS.get(body[:1]), body[1:]
    if op is None or not (resembles_telegram(data) if op is Op.TELEGRAM else not data):
        return None
    carried = (read_telegram(data),) if data else ()
    reading = Reading(Protocol.KTCS, body, op.name.lower(), carries=carried)
    return _within(reading, "frame", frame_size, MAX_FRAME)


def _cab_bus(body: bytes) -> Reading | None:
    try:
        frame = frames.decode(body)
    except ValueError:
        return None
    fields: dict[str, object] = {"sender": str(frame.source), "receiver": str(frame.destination)}
    problems = []
    try:
        fields["records"] = [_record(each) for each in frames.unpack(frame.payload)]
    except ValueError as error:
        fields["payload"] = frame.payload.hex()
        problems.append(str(error))
    reading = Reading(Protocol.CAB_BUS, body, frame.kind.name, fields, problems=tuple(problems))
    return _within(reading, "payload", len(frame.payload), frames.MAX_PAYLOAD)


def _record(record: frames.Record) -> Fields:
    state = records.decode(record)
    if state is None:
        return {"tag": record.tag, "value": record.value.hex()}
    return {"tag": record.tag, "kind": _RECORDS[record.tag], **asdict(state)}


def _broken_rail(body: bytes) -> Reading | None:
    try:
        message = broken_rail.decode(body)
    except ValueError:
        return None
    if isinstance(message, Report):
        name = "report"
        listed = [{**each._asdict(), "meaning": str(each)} for each in message.findings]
    else:
        name = message.subject.name.lower()
        listed = [_state(message.subject, *each) for each in message.states.items()]
    fields = {"station": message.station, "records": listed}
    return Reading(Protocol.BROKEN_RAIL, body, name, fields)


def _state(subject: Subject, number: int, state: int) -> dict[str, object]:
    fields: dict[str, object] = {"id": number, "state": state}
    if subject is Subject.BLOCKS:
        bits = {"clear": BlockState.TK, "route_set": BlockState.RLK, "broken": BlockState.TDB}
        fields |= {name: bool(state & bit) for name, bit in bits.items()}
    return fields


def _within(reading: Reading, part: str, size: int, limit: int) -> Reading:
    if size <= limit:
        return reading
    return reading.with_problem(f"a {part} of {size} bytes is over the limit of {limit}")
