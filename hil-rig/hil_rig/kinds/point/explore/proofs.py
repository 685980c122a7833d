"""What a point's contacts prove, worked out afresh and on stricter terms than a type file's.

The file is trusted for which contacts belong to which part, but not for how they combine:

- every contact that a proof names must stand as the proof wants it, whether under `all` or `any`;
- WR, the lock, each contactor and each machine must have a contact of its own.
"""

from collections.abc import Container, Iterable, Mapping

from gateway.elements.logic import Circuit
from gateway.elements.point.design import Contactors, End, PointDesign, Polarity, TwoCoils
from hil_rig.kinds.circuits import leaves
from hil_rig.safety.explore.outcomes import LEVEL_WORDS, Levels

Needs = tuple[tuple[str, bool], ...]
"""Contacts, each with the level that it must have."""
WR = "WR"


class PointProofs:
    """Relays go by the names of their coils."""

    def __init__(self, design: PointDesign) -> None:
        drive, machines = design.drive, design.machines
        self.lock = design.lock.coil if design.lock else None
        self.cuts = tuple(relay.coil for relay in (design.lock, design.isolator) if relay)
        """The relays that every motor is fed through."""
        own = tuple(each.contactor.coil for each in machines if each.contactor)
        self.staggered = own if design.stagger else ()
        self.unlock = self.cuts + (() if design.stagger else own)
        """The relays that are picked before the direction is set."""
        self.polarity = drive.coil if isinstance(drive, Polarity) else None
        self.contactors = {x: drive.of(x).coil for x in End if isinstance(drive, Contactors)}
        """The direction contactor of each end."""
        self.directions = {coil: end for end, coil in self.contactors.items()}
        """Where each of those, or each of WR's two coils, drives."""
        if isinstance(drive, TwoCoils):
            self.directions = {drive.normal: End.NORMAL, drive.reverse: End.REVERSE}
        pair = (drive.normal, drive.reverse) if isinstance(drive, Contactors) else ()
        relays = design.lock, design.isolator, *pair, *(each.contactor for each in machines)
        self.up = {relay.coil: tuple(leaves(relay.up)) for relay in relays if relay}
        self.relays = tuple(self.up)
        self.switched = (*self.contactors.values(), *self.staggered)
        """The relays that are picked after the unlock, one at a time."""
        parts = {f"the {each.name}": each.detection for each in machines}
        self.machines = tuple(parts)
        self.minor = {f"the {each.name}" for each in machines if not each.crucial}
        self.trailed: dict[str, Circuit] = {
            f"the {x.name}": x.trailed for x in machines if x.trailed
        }
        parts |= {WR: design.control} if design.control else {}
        self.ends = {
            end: {part: tuple(leaves(each.of(end))) for part, each in parts.items()} for end in End
        }
        self.down = {
            coil: tuple((x, not level) for x, level in self._own(coil)) for coil in self.up
        }
        self._borrowing = {end: _borrowing({**self.ends[end], **self.up}) for end in End}

    def newest(self, drive: Container[str]) -> str | None:
        """Of the relays that are fed, the only one that may be on its way up."""
        return next((coil for coil in reversed(self.switched) if coil in drive), None)

    def doubt(self, end: End, levels: Levels, degraded: bool = False) -> str | None:
        """Why an end position is not proven, in words."""
        if unknown := [name for name, level in levels.items() if level is None]:
            return f"{unknown[0]} cannot be read"
        for part, needs in self.ends[end].items():
            excused = degraded and part in self.minor
            if not excused and (short := _short(needs, levels)):
                return f"{part} does not prove {end.value}: {short}"
            if not _short(self.ends[other(end)][part], levels):
                return f"{part} proves {other(end).value}"
        idle = [self.contactors[other(end)]] if self.contactors else []
        return self.not_down(idle, levels) or self.flaw(end)

    def not_up(self, coils: Iterable[str], levels: Levels) -> str | None:
        for coil in coils:
            if why := self.relay_flaw(coil) or _short(self.up[coil], levels):
                return f"{coil} is not proven up: {why}"
        return None

    def not_down(self, coils: Iterable[str], levels: Levels) -> str | None:
        for coil in coils:
            if why := _short(self.down[coil], levels):
                return f"{coil} is not proven down: {why}"
        return None

    def both_ends(self, levels: Levels) -> str | None:
        for part in self.machines:
            if not any(_short(self.ends[end][part], levels) for end in End):
                return f"{part} detects both ends"
        return None

    def flaw(self, end: End) -> str | None:
        """Why an end can never be proven."""
        for part in self.ends[end]:
            if part in self._borrowing[end]:
                return f"the type file gives {part} no contact of its own for {end.value}"
        return None

    def relay_flaw(self, coil: str) -> str | None:
        if any(coil in borrowing for borrowing in self._borrowing.values()):
            return f"the type file gives {coil} no contact of its own"
        return None

    def _own(self, coil: str) -> Iterable[tuple[str, bool]]:
        """One that is picked after others may prove over their contacts, which stay as it drops."""
        if coil not in self.switched:
            return self.up[coil]
        others = [needs for name, needs in self.up.items() if name != coil]
        others += [needs for end in End for needs in self.ends[end].values()]
        theirs = {need for needs in others for need in needs}
        own = [x for x in self.up[coil] if x not in theirs and (x[0], True) not in theirs]
        return own if any(level for _, level in own) else self.up[coil]


def other(end: End) -> End:
    return End.NORMAL if end is End.REVERSE else End.REVERSE


def _short(needs: Needs, levels: Levels) -> str | None:
    for name, level in needs:
        if levels[name] is not level:
            return f"{name} is {LEVEL_WORDS[levels[name]]}"
    return None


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
