"""What `fieldgate decode` prints. docs/decode.md lists the keys, which may only be added to."""

import json
from datetime import UTC, datetime, timedelta

from gateway.decode.reading import Place, Reading, Verdict
from gateway.decode.summary import reading_words
from gateway.text import printable

VERSION = 1

_EPOCH = datetime.fromtimestamp(0, UTC)


def as_json(place: Place, reading: Reading) -> str:
    return json.dumps(
        {
            "version": VERSION,
            "packet": place.packet,
            "time": _time(place.time),
            "interface": place.interface,
            "transport": place.transport,
            "source": place.source,
            "destination": place.destination,
            "verdict": reading.verdict,
            **_object(reading),
        }
    )


def as_text(place: Place, reading: Reading) -> str:
    """A line for the PDU, and an indented one for each message that it carries."""
    route = place.transport and f"{place.transport} {place.source} > {place.destination}"
    interface = place.interface and f"on {place.interface}"
    where = " ".join(filter(None, (str(place.packet or ""), _time(place.time), interface, route)))
    verdict = reading.verdict.upper() if reading.verdict is Verdict.FAULTY else reading.verdict
    line = f"{printable(where)} [{verdict}] {reading_words(reading)}".lstrip()
    return "\n    ".join((line, *map(reading_words, reading.carries)))


def _object(reading: Reading) -> dict[str, object]:
    return {
        "protocol": reading.protocol,
        "type": reading.type,
        "fields": reading.fields,
        "codes": {
            name: {"result": code.proof, "fits": code.fits, "value": code.value.hex()}
            for name, code in reading.codes.items()
        },
        "dialects": reading.dialects,
        "carries": [_object(each) for each in reading.carries],
        "problems": reading.problems,
        "notes": reading.notes,
        "hex": reading.data.hex(),
    }


def _time(nanoseconds: int | None) -> str | None:
    if nanoseconds is None:
        return None
    try:
        time = _EPOCH + timedelta(microseconds=nanoseconds // 1000)
    except OverflowError:
        return None
    return time.isoformat(timespec="microseconds").replace("+00:00", "Z")
