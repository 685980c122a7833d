"""An element's faults as alarms: their words, their channels, and which only repeat another."""

from collections.abc import Mapping

from gateway.cabinet.outbox import Outbox
from gateway.elements.fault import Fault
from gateway.elements.logic import Contacts, written
from gateway.settings.cabinet import Channel, ElementSettings
from gateway.times import spoken

COVERED = "; the alarm of the throw stands for this"
_LEVELS = {True: "made", False: "open", None: "unreadable"}


class Alarms:
    def __init__(self, settings: ElementSettings, outbox: Outbox) -> None:
        self._settings = settings
        self._outbox = outbox
        self._faults: Mapping[str, Fault] = {}
        self._unchanged: set[tuple[str, bool | None]] = set()  # since the throw failed
        self._covered: Fault | None = None

    def update(self, faults: Mapping[str, Fault], contacts: Contacts) -> None:
        name, covered = self._settings.name, self._repeat_in(faults, contacts)
        faults = {kind: fault for kind, fault in faults.items() if fault is not covered}
        for kind in self._faults:
            if kind not in faults:
                self._outbox.clear(name, kind)
        for kind, fault in faults.items():
            if fault != self._faults.get(kind):
                self._outbox.alarm(name, kind, in_words(fault), self._channels(_root(fault)))
        if covered and covered != self._covered:
            self._outbox.note(name, in_words(covered) + COVERED)
        self._faults, self._covered = faults, covered

    def _repeat_in(self, faults: Mapping[str, Fault], contacts: Contacts) -> Fault | None:
        """A loss of detection that the failed throw has told of. One that comes anew is news."""
        if (throw := faults.get("throw")) is None:
            return None
        if throw is not self._faults.get("throw"):
            self._unchanged = set(_root(throw).seen)
        self._unchanged = {(x, was) for x, was in self._unchanged if contacts[x] in (was, None)}
        lost = faults.get("detection")
        if lost is None or set(lost.at_fault).isdisjoint(_root(throw).at_fault):
            return None
        return lost if {(x, contacts[x]) for x in lost.at_fault} <= self._unchanged else None

    def _channels(self, fault: Fault) -> list[Channel]:
        inputs = (self._settings.inputs[name] for name in dict.fromkeys(fault.at_fault))
        return [*inputs, *(self._settings.outputs[name] for name in fault.coils)]


def in_words(fault: Fault) -> str:
    suspects = (
        f"{written(x.circuit)} may be stuck {_LEVELS[x.level]}"
        f" and has yet to be seen {_LEVELS[not x.level]}"
        for x in fault.suspects
    )
    return fault.kind.value.format(
        parts=" and ".join(fault.parts),
        seen=", ".join(f"{name} {_LEVELS[level]}" for name, level in fault.seen),
        at_fault=", ".join(fault.at_fault),
        coils=", ".join(fault.coils),
        state=fault.state,
        time=spoken(fault.time),
        suspects=", ".join(sorted(suspects)),
        cause=in_words(fault.cause) if isinstance(fault.cause, Fault) else fault.cause,
    )


def _root(fault: Fault) -> Fault:
    return _root(fault.cause) if isinstance(fault.cause, Fault) else fault
