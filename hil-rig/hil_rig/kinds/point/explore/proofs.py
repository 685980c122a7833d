"""What a point's contacts prove, worked out afresh and on stricter terms than a type file's.

The file is trusted for which contacts belong to which part, but not for how they combine:

- every contact that a proof names must stand as the proof wants it, whether under `all` or `any`;
- WR, the lock, each contactor and each machine must have a contact of its own;
- a channel with a published name (NKR, RKR, WR_N, WR_R) serves that end and no other.
"""

from collections.abc import Mapping
from typing import NamedTuple

from gateway.elements.point.design import End, PointDesign, Polarity
from hil_rig.kinds.circuits import leaves
from hil_rig.safety.explore.outcomes import LEVEL_WORDS, Levels
from hil_rig.safety.explore.situations import Situation, down

_PUBLISHED = {"NKR": End.NORMAL, "WR_N": End.NORMAL, "RKR": End.REVERSE, "WR_R": End.REVERSE}

Needs = tuple[tuple[str, bool], ...]
"""Contacts, each with the level that it must have."""


class PointFacts(NamedTuple):
    cut_off: bool
    """An input is unknown, or an output cannot be driven."""
    end: End | None
    crucial_end: End | None
    """The same, leaving out the machines that are not crucial."""
    up: frozenset[str]
    """The coils whose relays are proven up."""
    not_down: str | None
    """The coil of a relay that is not proven down, if there is one."""
    both_ends: str | None
    """A machine that detects both, if there is one."""
    lock_down: bool
    polarity_lost: bool
    """WLR cannot be read, or the polarity output cannot be driven."""


class PointProofs:
    def __init__(self, design: PointDesign) -> None:
        self.lock = design.lock.coil
        self.polarity = design.drive.coil if isinstance(design.drive, Polarity) else None
        self.directions: dict[str, End] = {}
        """Where each of WR's two coils drives."""
        if not isinstance(design.drive, Polarity):
            for coil, end in (design.drive.normal, End.NORMAL), (design.drive.reverse, End.REVERSE):
                self.directions[coil] = _named_end(coil) or end
        relays = design.lock, design.isolator, *(each.contactor for each in design.machines)
        self.relays = {relay.coil: tuple(leaves(relay.up)) for relay in relays if relay}
        parts = {f"the {each.name}": each.detection for each in design.machines}
        self._machines = tuple(parts)
        parts["WR"] = design.control
        self._minor = {f"the {each.name}" for each in design.machines if not each.crucial}
        self._ends = {
            End.NORMAL: {part: tuple(leaves(each.normal)) for part, each in parts.items()},
            End.REVERSE: {part: tuple(leaves(each.reverse)) for part, each in parts.items()},
        }
        self._borrowing = {end: _borrowing({**self._ends[end], **self.relays}) for end in End}
        self._flaws = {end: self._flaw(end) for end in End}

    def facts(self, situation: Situation) -> PointFacts:
        levels, lock = situation.levels, self.relays[self.lock]
        blind = None in levels.values()
        ends = () if blind else tuple(End)
        return PointFacts(
            cut_off=blind or bool(situation.dead),
            end=next((end for end in ends if not self.doubt(end, levels)), None),
            crucial_end=next((end for end in ends if not self.doubt(end, levels, True)), None),
            up=frozenset(coil for coil in self.relays if not self.relay_doubt(coil, levels)),
            not_down=next((x for x, needs in self.relays.items() if not down(needs, levels)), None),
            both_ends=next((x for x in self._machines if self._detects_both(x, levels)), None),
            lock_down=down(lock, levels),
            polarity_lost=self.polarity is not None
            and (self.polarity in situation.dead or any(levels[name] is None for name, _ in lock)),
        )

    def doubt(self, end: End, levels: Levels, degraded: bool = False) -> str | None:
        """Why an end position is not proven, if it is not."""
        if unknown := [name for name, level in levels.items() if level is None]:
            return f"{unknown[0]} cannot be read"
        other = End.NORMAL if end is End.REVERSE else End.REVERSE
        for part, needs in self._ends[end].items():
            excused = degraded and part in self._minor
            if not excused and (short := _short(needs, levels)):
                return f"{part} does not prove {end.value}: {short}"
            if not _short(self._ends[other][part], levels):
                return f"{part} proves {other.value}"
        return self._flaws[end]

    def relay_doubt(self, coil: str, levels: Levels) -> str | None:
        """Why a relay is not proven up, if it is not."""
        if any(coil in borrowing for borrowing in self._borrowing.values()):
            return f"the type file gives {coil} no contact of its own"
        return _short(self.relays[coil], levels)

    def _detects_both(self, part: str, levels: Levels) -> bool:
        return not any(_short(self._ends[end][part], levels) for end in End)

    def _flaw(self, end: End) -> str | None:
        for part, needs in self._ends[end].items():
            if part in self._borrowing[end]:
                return f"the type file gives {part} no contact of its own for {end.value}"
            for name, level in needs:
                if level and _named_end(name) not in (None, end):
                    return f"the type file takes {name} as proof of {end.value}, against its name"
        return None


def _short(needs: Needs, levels: Levels) -> str | None:
    for name, level in needs:
        if levels[name] is not level:
            return f"{name} is {LEVEL_WORDS[levels[name]]}"
    return None


def _named_end(channel: str) -> End | None:
    return next((end for name, end in _PUBLISHED.items() if name in channel.upper()), None)


def _borrowing(parts: Mapping[str, Needs]) -> set[str]:
    """The parts that go without, when each is given a different one of its front contacts."""
    owners: dict[str, str] = {}

    def give(part: str, tried: set[str]) -> bool:
        for name, level in parts[part]:
            if level and name not in tried:
                tried.add(name)
                if name not in owners or give(owners[name], tried):
                    owners[name] = part
                    return True
        return False

    return {part for part in parts if not give(part, set())}
