"""The cabinets that are measured. Each element is an MJ81 point, which has the most lines."""

from collections.abc import Collection
from dataclasses import replace
from pathlib import Path
from typing import Any

import yaml

from drivers import wire_format
from gateway.config.load import load
from gateway.times import MS
from hil_rig.bench.core import Bench
from hil_rig.bench.daemon.bench import DaemonHarness
from hil_rig.bench.daemon.scratch import relocate
from hil_rig.bench.harness import Heard
from hil_rig.kinds.far_end import interlockings_for
from hil_rig.kinds.point.plant import PointWiring
from hil_rig.kinds.table import derive

USUAL, LARGE = 32, 320
"""Elements in a cabinet. Each `USUAL` of them share an I/O device."""
LINK = "ixl"
TRAVEL = 400 * MS

Stanzas = dict[str, Any]

UNLOCK = ("WLR", "pMCR", "fMCR")
_OUTPUTS = ("WR_N", "WR_R", *UNLOCK)
_INPUTS = (*_OUTPUTS, "pNKR", "pRKR", "fNKR", "fRKR")


def points(count: int) -> Stanzas:
    """So many points on one RaSTA link, which has every default."""
    bearer = {"local": "127.0.0.1:8888", "remote": "127.0.0.1:9998"}
    link = {"type": "rasta", "interlocking": "IXL", "local_id": 0x61, "remote_id": 0x60}
    devices = {f"W{number + 1}": f"plant{number // USUAL}" for number in range(count)}
    return {
        "io": {each: {"driver": "wire", "socket": f"{each}.sock"} for each in devices.values()},
        "links": {LINK: {**link, "channels": [bearer]}},
        "points": {
            name: {
                "type": "mj81-parallel",
                "link": LINK,
                "normal_is": "right",
                # One process plays every relay, and on a small board it falls behind in a burst.
                "prove_time": "3s",
                "min_travel": "0s",  # for the latency, the machines follow their coils at once
                "outputs": {each: f"{device}/{name}.{each}" for each in _OUTPUTS},
                "inputs": {each: f"{device}/{name}.{each}" for each in _INPUTS},
            }
            for name, device in devices.items()
        },
    }


def lying(point: str, end: str) -> bytes:
    """What a wire device says when WR and both machines lie at the end "N" or "R"."""
    return b"".join(
        wire_format.encode(f"{point}.{contact}", each == end)
        for each in "NR"
        for contact in (f"WR_{each}", f"p{each}KR", f"f{each}KR")
    )


def at_rest(names: Collection[str]) -> bytes:
    locked = (wire_format.encode(f"{name}.{relay}", False) for name in names for relay in UNLOCK)
    return b"".join([*locked, *(lying(name, "N") for name in names)])


def text(name: str, stanzas: Stanzas) -> str:
    return yaml.safe_dump({"version": 1, "cabinet": name, **stanzas}, sort_keys=False)


def write(folder: Path, name: str, stanzas: Stanzas) -> Path:
    """The cabinet's file, on free ports of loopback."""
    draft = folder / f"{name}.yaml"
    draft.write_text(text(name, stanzas))
    return relocate(draft, folder / name)


class _Batching(DaemonHarness):
    """A step of the bench visits every element, so each step is given all that has come."""

    def wait(self, until: int) -> list[Heard]:
        heard = super().wait(until)
        while 0 < len(heard) < LARGE and (more := super().wait(0)):
            heard += more
        return heard


class QuickBench(Bench):
    """The real daemon, with machines that take `TRAVEL`. A cab bus is left to the caller."""

    def __init__(self, config: Path) -> None:
        settings = replace(load(config), cab=None)
        self.harness = _Batching(config, settings)
        wirings = {
            name: replace(each, machines=tuple(replace(x, travel=TRAVEL) for x in each.machines))
            for name, each in derive(settings).items()
            if isinstance(each, PointWiring)
        }
        super().__init__(
            settings, self.harness, 0, derive(settings) | wirings, interlockings_for(settings, 0)
        )

    @property
    def pid(self) -> int:
        assert self.harness.process
        return self.harness.process.child.pid

    @property
    def links_dropped(self) -> int:
        return sum(each.link_losses for each in self.interlockings.values())
