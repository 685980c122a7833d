"""The SDO dialogues that make a module fit to work relays. Nothing is saved in the module.

A dialogue is a generator: it yields each request and is sent the answer.
"""

from collections.abc import Generator
from typing import TypeVar

from drivers.canopen import frames
from drivers.canopen.frames import Abort, Entry, Request
from drivers.canopen.plan import MOST_GROUPS, MS, Bank, Plan, group_of

T = TypeVar("T")
Dialogue = Generator[Request, int | Abort, T]

_PROFILE = 401
_INPUTS, _OUTPUTS = 0x6000, 0x6200
_WATCH = Entry(0x1016, 1, 4, "heartbeat watch")
_ABSENT = (Abort(0x0602_0000), Abort(0x0609_0011))  # no such object, no such sub-index
_NO_REMOTE_REQUESTS = 1 << 30
_ON_CHANGE = 0xFE  # transmission types 254 and 255


class UnfitError(Exception):
    """The module answers, but cannot be trusted with relays as it is."""


def turn_off(plan: Plan) -> Dialogue[None]:
    """The first thing said to a module. Levels go before error values, which it may refuse."""
    profile = (yield from read(Entry(0x1000, 0, 4, "device type"))) & 0xFFFF
    if profile != _PROFILE:
        raise UnfitError(f"it is not a CiA 401 I/O module: its device profile is {profile}")
    yield from _require_lines(_OUTPUTS, plan.outputs, "DO")
    for group in plan.outputs.groups:
        used, off = group_of(plan.outputs.used, group), group_of(plan.outputs.idle, group)
        yield from _expect(Entry(0x6202, group, 1, "output polarity"), 0, used, optional=True)
        yield from _expect(Entry(0x6208, group, 1, "output filter"), used, used, optional=True)
        yield from _set_lines(output_levels(group), off, used)
    for group in plan.outputs.groups:
        used, off = group_of(plan.outputs.used, group), group_of(plan.outputs.idle, group)
        yield from _set_lines(Entry(0x6207, group, 1, "error values"), off, used)
        yield from _set_lines(Entry(0x6206, group, 1, "error mode"), used, used)


def watch_gateway(plan: Plan) -> Dialogue[int]:
    """Returns the length of the frame in which the module takes its outputs."""
    if not plan.outputs.used:
        return 0
    yield from _set(_WATCH, _watch(plan))
    # Once it has dropped its relays it must take no more outputs: one may be stale, from a queue.
    # A module without this object goes pre-operational anyway.
    yield from _set(Entry(0x1029, 1, 1, "error behaviour"), 0, optional=True)
    return (yield from _check_pdo(0x1400, frames.RPDO + plan.node, _OUTPUTS, plan.outputs, "RPDO1"))


def report_to_gateway(plan: Plan) -> Dialogue[int]:
    """Returns the length of the frame in which the module gives its inputs."""
    yield from _set(Entry(0x1017, 0, 2, "heartbeat time"), plan.heartbeat // MS)
    if not plan.inputs.used:
        return 0
    yield from _require_lines(_INPUTS, plan.inputs, "DI")
    yield from _set(Entry(0x6005, 0, 1, "report of changes"), 1, optional=True)
    for group in plan.inputs.groups:
        used = group_of(plan.inputs.used, group)
        yield from _expect(Entry(0x6002, group, 1, "input polarity"), 0, used, optional=True)
        yield from _set(Entry(0x6006, group, 1, "report of any change"), 0xFF, used, optional=True)
    return (yield from _check_pdo(0x1800, frames.TPDO + plan.node, _INPUTS, plan.inputs, "TPDO1"))


def check_health() -> Dialogue[None]:
    """An emergency is sent once, but its cause may last."""
    yield from _expect(Entry(0x1001, 0, 1, "error register"), 0, optional=True)


def still_watching(plan: Plan) -> Dialogue[bool]:
    """A boot-up frame can be lost, and some modules start by themselves."""
    return (yield from read(_WATCH)) == _watch(plan)


def input_levels(group: int) -> Entry:
    return Entry(_INPUTS, group, 1, "inputs")


def output_levels(group: int) -> Entry:
    return Entry(_OUTPUTS, group, 1, "outputs")


def read(entry: Entry) -> Dialogue[int]:
    return _granted((yield Request(entry)), f"read its {entry}")


def _watch(plan: Plan) -> int:
    return plan.gateway_node << 16 | plan.watch // MS


def _require_lines(index: int, bank: Bank, prefix: str) -> Dialogue[None]:
    if bank.used:
        entry = Entry(index, 0, 1, f"number of {prefix} groups")
        answer = yield Request(entry)
        lines = 0 if answer in _ABSENT else 8 * _granted(answer, f"read its {entry}")
        if (last := bank.used.bit_length()) > lines:
            raise UnfitError(f"it has no {prefix}{last}, only {lines} such lines")


def _check_pdo(index: int, identifier: int, levels: int, bank: Bank, name: str) -> Dialogue[int]:
    """A PDO that another tool has remapped would join relays to the wrong lines."""
    yield from _expect(Entry(index, 1, 4, f"{name} identifier"), identifier, ~_NO_REMOTE_REQUESTS)
    yield from _expect(Entry(index, 2, 1, f"{name} transmission type"), 0xFF, _ON_CHANGE)
    groups = yield from read(Entry(index + 0x200, 0, 1, f"{name} mapping"))
    if not max(bank.groups) <= groups <= MOST_GROUPS:
        raise UnfitError(f"its {name} maps {groups} objects, for {max(bank.groups)} bytes of lines")
    for group in range(1, groups + 1):
        entry = Entry(index + 0x200, group, 4, f"{name} mapping")
        yield from _expect(entry, levels << 16 | group << 8 | 8)
    return groups


def _set_lines(entry: Entry, value: int, lines: int) -> Dialogue[None]:
    """`safe-state` may come to one byte twice, and a 0 would pick the other active-low relays."""
    others = (yield from read(entry)) & ~lines
    yield from _set(entry, others | value, lines)


def _set(entry: Entry, value: int, mask: int = ~0, *, optional: bool = False) -> Dialogue[None]:
    answer = yield Request(entry, value)
    if optional and isinstance(answer, Abort):  # absent, or fixed: perhaps at the right value
        yield from _expect(entry, value, mask, optional=True)
    else:
        _granted(answer, f"set its {entry}")
        yield from _expect(entry, value, mask)


def _expect(entry: Entry, value: int, mask: int = ~0, *, optional: bool = False) -> Dialogue[None]:
    answer = yield Request(entry)
    if optional and answer in _ABSENT:
        return
    found = _granted(answer, f"read its {entry}")
    if (found ^ value) & mask:
        raise UnfitError(f"its {entry} reads 0x{found:X}, not 0x{value:X}")


def _granted(answer: int | Abort, action: str) -> int:
    if isinstance(answer, Abort):
        raise UnfitError(f"it refuses to {action}: SDO abort 0x{answer.code:08X}")
    return answer
