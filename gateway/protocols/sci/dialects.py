"""The table of Baseline 4 telegrams, and how each other dialect differs from it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum
from types import MappingProxyType
from typing import Literal

from gateway.frozen import frozen
from gateway.protocols.sci import messages as m
from gateway.protocols.sci.messages import Interface, Level, Message, Position
from gateway.protocols.sci.payloads import (
    Payload,
    aspect,
    channels,
    coded,
    occupancy,
    version_answer,
)


class Side(Enum):
    INTERLOCKING = "interlocking"
    ELEMENT = "field element"


@frozen
class Layout:
    interfaces: tuple[Interface, ...]
    message_type: int
    sent_by: Side
    payload: Payload


@dataclass(frozen=True, eq=False)
class Dialect:
    name: str
    layouts: Mapping[type[Message], Layout] = field(repr=False)
    byte_order: Literal["little", "big"] = "little"  # of the message type
    repeats_position: bool = False  # a command to the present position is answered
    needs_handshake: bool = True
    needs_checksum: bool = False  # the peer refuses a version answer that has none

    def carries(self, message_class: type[Message]) -> bool:
        return message_class in self.layouts


def _codes(meanings: Iterable[Enum]) -> dict[int, object]:
    return {meaning.value: meaning for meaning in meanings}


_ALL, _P, _LS = tuple(Interface), (Interface.P,), (Interface.LS,)
_IO, _TDS = (Interface.IO,), (Interface.TDS,)
_EIL, _OC = Side.INTERLOCKING, Side.ELEMENT

_ANY_BYTE = {number: number for number in range(256)}
_ENDS = _codes([Position.RIGHT, Position.LEFT])
_POSITIONS = _codes(Position)
_LEVELS = {0x01: Level.DAY, 0x02: Level.NIGHT}
_DARK = {0x01: False, 0x0F: True, 0xFF: None}
_DARK_BL3 = {0xFF: False, 0x01: False, 0x0F: True}
_DARK_SWAPPED = {0x01: False, 0xFF: True}
_OCCUPANCY: dict[str, Mapping[int, object]] = {
    "occupancy": _codes(m.Occupancy),
    "can_be_cleared": {0x01: False, 0x02: True},
    "power": _codes(m.Power),
}
_CAUSES, _TRIGGERS = _codes(m.Cause), _codes(m.ChangeTrigger)
_REJECTIONS = _codes([m.Cause.OPERATIONAL, m.Cause.TECHNICAL])

_BASELINE_4 = (
    Layout(_ALL, 0x21, _EIL, coded(m.InitialisationRequest)),
    Layout(_ALL, 0x22, _OC, coded(m.StartInitialisation)),
    Layout(_ALL, 0x23, _OC, coded(m.InitialisationCompleted)),
    Layout(_ALL, 0x24, _EIL, coded(m.VersionCheck, version=_ANY_BYTE)),
    Layout(_ALL, 0x25, _OC, version_answer()),
    Layout(_ALL, 0x26, _OC, coded(m.StatusReportCompleted)),
    Layout(_ALL, 0x27, _EIL, coded(m.ClosePdi, reason=_codes(m.CloseReason))),
    Layout(_ALL, 0x28, _EIL, coded(m.ReleaseForMaintenance)),
    Layout(_ALL, 0x29, _OC, coded(m.PdiAvailable)),
    Layout(_ALL, 0x2A, _OC, coded(m.PdiNotAvailable)),
    Layout(_ALL, 0x2B, _OC, coded(m.ResetPdi, reason=_codes(m.ErrorClass))),
    Layout(_P, 0x01, _EIL, coded(m.MovePoint, position=_ENDS)),
    Layout(_P, 0x0B, _OC, coded(m.PointPosition, position=_POSITIONS, degraded=_codes(m.Degraded))),
    Layout(_P, 0x0C, _OC, coded(m.MovementFailed)),
    Layout(_P, 0x0D, _OC, coded(m.AbilityToMove, able={0x01: True, 0x02: False})),
    Layout(_LS, 0x01, _EIL, aspect(m.IndicateAspect, _DARK)),
    Layout(_LS, 0x02, _EIL, coded(m.SetLuminosity, level=_LEVELS)),
    Layout(_LS, 0x03, _OC, aspect(m.IndicatedAspect, _DARK)),
    Layout(_LS, 0x04, _OC, coded(m.LuminosityStatus, level=_LEVELS)),
    Layout(_IO, 0x01, _EIL, channels(m.SetOutputs, _codes(m.OutputCommand))),
    Layout(_IO, 0x02, _OC, channels(m.OutputStates, _codes(m.OutputState))),
    Layout(_IO, 0x03, _OC, channels(m.InputStates, _codes(m.InputState))),
    Layout(_TDS, 0x01, _EIL, coded(m.ForceClear, mode=_codes(m.ClearMode))),
    Layout(_TDS, 0x02, _EIL, coded(m.UpdateFillingLevel)),
    Layout(_TDS, 0x03, _EIL, coded(m.LiftClearRestriction)),
    Layout(_TDS, 0x06, _OC, coded(m.CommandRejected, reason=_REJECTIONS)),
    Layout(_TDS, 0x07, _OC, occupancy(**_OCCUPANCY, disturbance=_CAUSES, trigger=_TRIGGERS)),
    Layout(_TDS, 0x08, _EIL, coded(m.Cancel)),
)

_NEW_IN_BASELINE_4 = (
    m.StatusReportCompleted,
    m.ClosePdi,
    m.ReleaseForMaintenance,
    m.PdiAvailable,
    m.PdiNotAvailable,
    m.ResetPdi,
    m.AbilityToMove,
)
_IO_AND_TDS = tuple(row.payload.message for row in _BASELINE_4 if row.interfaces in (_IO, _TDS))


def _layouts(
    *changed: Payload, without: tuple[type[Message], ...] = ()
) -> Mapping[type[Message], Layout]:
    rows = {row.payload.message: row for row in _BASELINE_4 if row.payload.message not in without}
    for payload in changed:
        rows[payload.message] = replace(rows[payload.message], payload=payload)
    return MappingProxyType(rows)


_BL4 = Dialect("bl4", _layouts())

_BL3 = Dialect(
    "bl3",
    _layouts(
        coded(m.PointPosition, position=_POSITIONS),
        aspect(m.IndicateAspect, _DARK_BL3),
        aspect(m.IndicatedAspect, _DARK_BL3),
        coded(m.LuminosityStatus, level=_LEVELS | {0xFE: Level.UNDEFINED}),
        coded(m.CommandRejected),
        occupancy(**_OCCUPANCY),
        without=_NEW_IN_BASELINE_4,
    ),
    repeats_position=True,
)

_SWAPPED = Dialect(
    "swapped",
    _layouts(
        coded(m.PointPosition, position=_POSITIONS),
        aspect(m.IndicateAspect, _DARK_SWAPPED, national=False),
        aspect(m.IndicatedAspect, _DARK_SWAPPED, route=False, national=False),
        coded(m.LuminosityStatus, level=_LEVELS | {0xFF: Level.UNDEFINED}),
        without=_NEW_IN_BASELINE_4 + _IO_AND_TDS,
    ),
    byte_order="big",
    repeats_position=True,
    needs_handshake=False,
    needs_checksum=True,
)

DIALECTS: Mapping[str, Dialect] = MappingProxyType({d.name: d for d in (_BL4, _BL3, _SWAPPED)})
