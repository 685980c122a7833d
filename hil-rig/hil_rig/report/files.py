"""The reports that a run was asked for, and their places."""

import os
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

from gateway.commands.exits import BAD_INPUT
from hil_rig.scenario.results import Result

_BEGINNINGS = (b"<?xml", b"<!doctype html>")


class ReportFiles:
    def __init__(self, junit: Path | None, html: Path | None, vcd: Path | None) -> None:
        self._junit, self._html, self._vcd = junit, html, vcd
        self._files = [file for file in (junit, html) if file]

    def remove_old(self) -> None:
        """If this run writes no report, that of the last must not pass for its result."""
        for file in self._files:
            with suppress(OSError):  # `prepare` tells of a place that cannot be written
                if not _is_report(file):
                    continue
                if file.is_symlink() or not os.access(file.parent, os.W_OK):
                    file.write_bytes(b"")
                elif os.access(file, os.W_OK):
                    file.unlink()

    def prepare(self) -> None:
        """Find out before a long run that a report cannot be written. Raises `OSError`."""
        for file in self._files:
            if file.suffix.lower() in (".yaml", ".yml"):  # as in `--junit a.yaml b.yaml`
                raise OSError(0, "that is the name of a scenario, not of a report", str(file))
            if len(set(map(os.path.realpath, self._files))) < len(self._files):
                raise OSError(0, "it is given for two reports", str(file))
            file.parent.mkdir(parents=True, exist_ok=True)
            if file.is_dir():
                raise OSError(0, "it is a folder", str(file))
        if self._vcd:
            self._vcd.mkdir(parents=True, exist_ok=True)
        for place in filter(None, (*self._files, self._vcd)):
            if not os.access(place if place.exists() else place.parent, os.W_OK):
                raise OSError(0, "Permission denied", str(place))

    def writers(self, results: Sequence[Result]) -> Iterator[Callable[[], None]]:
        """One for each file, which may raise `OSError`. Only those asked for are imported."""
        if self._junit:
            from hil_rig.report.junit import write_junit

            yield partial(write_junit, results, self._junit)
        if self._html:
            from hil_rig.report.html import write_html

            yield partial(write_html, results, self._html)
        if self._vcd:
            from hil_rig.report.vcd import write_vcd

            for number, result in enumerate(results, 1):
                yield partial(write_vcd, result, self._vcd / _vcd_name(number, result))


def cannot_write(error: OSError) -> int:
    """Say so, and give the exit status."""
    print(f"cannot write {error.filename or 'a report'}: {error.strerror}", file=sys.stderr)
    return BAD_INPUT


def _is_report(path: Path) -> bool:
    """A scenario that is named by mistake is none, and neither is a pipe or a device."""
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(100).startswith(_BEGINNINGS)


def _vcd_name(number: int, result: Result) -> str:
    words = re.findall("[a-z0-9]+", result.title.lower()[:80])
    return "-".join([f"{number:03}", *words]) + ".vcd"
