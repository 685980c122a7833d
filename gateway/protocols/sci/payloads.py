"""The few shapes that a telegram's payload takes."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache
from typing import Any

from gateway.frozen import frozen
from gateway.protocols.sci import messages as m
from gateway.protocols.sci.messages import Message


@frozen
class Payload:
    """`read` is given the right number of bytes. Both ways, an undefined value is a ValueError."""

    message: type[Message]
    size: int
    read: Callable[[bytes], Message]
    write: Callable[[Any], bytes]
    counted: bool = False  # the last of the `size` bytes says how many more follow


class _Field:
    """One byte and what its codes mean. Of two codes with one meaning, the first is sent."""

    def __init__(self, name: str, meanings: Mapping[int, object]) -> None:
        self.name = name
        self._meanings = meanings
        self._codes = {meaning: code for code, meaning in reversed(list(meanings.items()))}

    def read(self, code: int) -> Any:
        try:
            return self._meanings[code]
        except KeyError:
            raise ValueError(f"0x{code:02X} is not defined for '{self.name}'") from None

    def write(self, meaning: object) -> int:
        try:
            return self._codes[meaning]
        except KeyError:
            raise ValueError(f"{meaning} cannot be sent as '{self.name}'") from None


def coded(message: type[Message], **meanings: Mapping[int, object]) -> Payload:
    """One byte for each named field of the message, in the order given."""
    fields = [_Field(name, codes) for name, codes in meanings.items()]

    # Only defined payloads are remembered, and there are few of those.
    @cache
    def read(payload: bytes) -> Message:
        return message(**{f.name: f.read(code) for f, code in zip(fields, payload, strict=True)})

    def write(said: Message) -> bytes:
        return bytes([field.write(getattr(said, field.name)) for field in fields])

    return Payload(message, len(fields), read, write)


def version_answer() -> Payload:
    result = _Field("result", {1: False, 2: True})

    def read(payload: bytes) -> Message:
        return m.VersionAnswer(result.read(payload[0]), payload[1], payload[3:])

    def write(said: m.VersionAnswer) -> bytes:
        return bytes((result.write(said.matches), said.version, len(said.checksum))) + said.checksum

    return Payload(m.VersionAnswer, 3, read, write, counted=True)


def channels(
    message: type[m.SetOutputs | m.OutputStates | m.InputStates], meanings: Mapping[int, object]
) -> Payload:
    """A count, then one byte for each channel."""
    channel = _Field("channel", meanings)

    def counted(count: int) -> int:
        if count > m.MAX_CHANNELS:
            raise ValueError(f"{count} channels are more than the {m.MAX_CHANNELS} allowed")
        return count

    def read(payload: bytes) -> Message:
        counted(payload[0])
        return message(tuple(map(channel.read, payload[1:])))

    def write(said: m.SetOutputs | m.OutputStates | m.InputStates) -> bytes:
        return bytes((counted(len(said.channels)), *map(channel.write, said.channels)))

    return Payload(message, 1, read, write, counted=True)


def occupancy(**meanings: Mapping[int, object]) -> Payload:
    """As `coded`, with the two bytes of the filling level after the second field."""
    rest = coded(m.OccupancyStatus, **meanings)

    def read(payload: bytes) -> Message:
        status = rest.read(payload[:2] + payload[4:])
        assert isinstance(status, m.OccupancyStatus)
        return replace(status, filling_level=payload[2:4])

    def write(said: m.OccupancyStatus) -> bytes:
        codes = rest.write(said)
        return codes[:2] + said.filling_level + codes[2:]

    return Payload(m.OccupancyStatus, rest.size + 2, read, write)


def aspect(
    message: type[m.IndicateAspect | m.IndicatedAspect],
    darkness: Mapping[int, bool | None],
    *,
    route: bool = True,
    national: bool = True,
) -> Payload:
    """The code, downgrade and route (if `route`), the dark byte, national bytes (if `national`)."""
    dark = _Field("dark", darkness)
    dark_at = 8 if route else 6
    knows_not_applicable = None in darkness.values()

    def read(payload: bytes) -> Message:
        downgrade, routes = payload[6:8] if route else b"\xff\xff"
        rest = payload[dark_at + 1 :] if national else bytes(9)
        return message(
            m.SignalAspect(payload[:6], downgrade, routes, dark.read(payload[dark_at]), rest)
        )

    def write(said: m.IndicateAspect | m.IndicatedAspect) -> bytes:
        shown = said.aspect
        dark_code = dark.write(shown.dark if knows_not_applicable else shown.is_dark)
        middle = (shown.downgrade, shown.route, dark_code) if route else (dark_code,)
        return shown.code + bytes(middle) + (shown.national if national else b"")

    return Payload(message, dark_at + (10 if national else 1), read, write)
