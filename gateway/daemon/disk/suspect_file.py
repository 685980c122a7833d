"""Keeps the file of distrusted contacts in step with the cabinet, without wearing out its disk."""

from gateway.cabinet.cabinet import Cabinet
from gateway.daemon.disk import record_file
from gateway.daemon.loop import Apply, Loop
from gateway.state.suspects import SUSPECTS, Distrusted, recorded_suspects, suspects_record

PAUSE = 2
"""Seconds for which a failed write, or one that only takes contacts out, waits."""


class SuspectFile:
    def __init__(self, cabinet: Cabinet, loop: Loop, apply: Apply) -> None:
        self._cabinet = cabinet
        self._path = cabinet.settings.state / SUSPECTS
        self._loop = loop
        self._apply = apply
        self._wanted: Distrusted = {}
        self._on_disk: Distrusted | None = {}
        self._writing = self._pausing = False

    def recall(self) -> None:
        """Before any device is read. A folder that is missing has an alarm of its own."""
        if not self._path.parent.is_dir():
            return
        found = record_file.recall(self._path, recorded_suspects, self._wanted)
        if isinstance(found, str):
            text = f"{found}; check the detection of every point and track section, then restart"
            self._apply(self._cabinet.alarm(self._cabinet.settings.name, "recall", text))
            self._on_disk = None
            self._write()
        else:
            self._wanted = self._on_disk = found
            self._apply(self._cabinet.distrust(found))

    def keep(self, distrusted: Distrusted) -> None:
        """A new suspect is written at once. One that chatters in and out stays in the file."""
        self._wanted = distrusted
        if self._on_disk is not None and any(
            not suspects <= self._on_disk.get(element, frozenset())
            for element, suspects in distrusted.items()
        ):
            self._write()
        elif distrusted != self._on_disk and not self._pausing:
            self._pausing = True
            self._loop.call_later(PAUSE, self._end_pause)

    def flush(self) -> bool:
        """For a stop. True once nothing is left to write, or it cannot be written."""
        if self._on_disk is not None:
            self._write()
        return not self._writing

    def _end_pause(self) -> None:
        self._pausing = False
        self._write()

    def _write(self) -> None:
        if not self._writing and (wanted := self._wanted) != self._on_disk:
            self._writing = True
            text = suspects_record(wanted)
            record_file.keep(self._path, text, self._loop, lambda x: self._written(wanted, x))

    def _written(self, written: Distrusted, error: str | None) -> None:
        self._writing, self._on_disk = False, None if error else written
        name = self._cabinet.settings.name
        if error:
            text = f"{error}, so a restart would forget which contacts have lied"
            self._apply(self._cabinet.alarm(name, "distrust", text))
        else:
            self._apply(self._cabinet.withdraw(name, "distrust"))
        self.keep(self._wanted)
