"""A cabinet's file and, after a form feed, the type file `own.yaml`.

Only `ConfigError` may refuse them. What is accepted must give a wiring table, a record of its
outputs that reads back the same, and a cabinet that starts.
"""

import re
from pathlib import Path

from gateway.cabinet.cabinet import Cabinet
from gateway.config.load import load
from gateway.config.schedule.wiring_table import wiring_table
from gateway.problems import ConfigError
from gateway.reading.shipped import ETC
from gateway.state.outputs import OUTPUTS, outputs_record, recorded_outputs
from hil_rig.scenario.files import SHIPPED
from tests.fuzz.documents import bare, mutator, scratch
from tests.rail_site import line
from tests.sites import element, rasta, site

DOCS = Path(__file__).parents[2] / "docs"
MONITOR = 'monitor: {listen: "[::1]:8080", hosts: [north.example], max_size: 1.5GB}\n'
OWN_POINT = """\
version: 1
control: {coils: {polarity: WR}, normal: WR_N, reverse: WR_R}
lock: {coil: WLR, up: WLR}
machines:
  toe: {normal: {all: [N, {not: R}]}, reverse: {all: [R, {not: N}]}}
  heel: {normal: hN, reverse: hR, crucial: false}
able: {any: [mains, battery]}
"""


def seeds():
    for path in sorted([*ETC.glob("*.yaml"), *SHIPPED.glob("cabinets/*.yaml")]):
        yield bare(path.read_text()).encode()
    for path in sorted(ETC.glob("*/*.yaml")):
        with scratch() as folder:
            cabinet = site(folder, X={**element(path.stem), "type": "own.yaml"}).read_text()
        yield f"{cabinet}\f{bare(path.read_text())}".encode()
    yield from _rarer_keys()


def _rarer_keys():
    point = element("own.yaml", "WR WLR", "WR_N WR_R WLR N R hN hR mains battery")
    dimmed = element("three-aspect", "yellow green night", "red yellow green night")
    link = rasta(channels=2, md4_words=["0x1", "0x2", "0x3", "0x4"], t_h="200ms", check_code="b")
    with scratch() as folder:
        texts = [
            f"{site(folder, W=point).read_text()}\f{OWN_POINT}",
            site(folder, links={"ixl": link}, S=dimmed).read_text() + MONITOR,
            site(folder, **line()).read_text(),
        ]
    return [text.encode() for text in texts]


def _documented():
    """The manual has keys and values that no example uses."""
    for page in sorted(DOCS.glob("*.md")):
        text = page.read_text()
        yield from map(bare, re.findall(r"(?s)```yaml\n(.*?)```", text))
        for key, value in re.findall(r"(?m)^\| `(\w+)`[^|]*\| `?([^|`]{1,20}?)`? \|", text):
            yield f"{key}: {value}"


mutate = mutator([*(seed.decode() for seed in seeds()), *_documented()])


def attempt(data):
    """Whether the file was accepted."""
    cabinet, _, own_type = data.partition(b"\f")
    with scratch() as folder:
        path = folder / "cabinet.yaml"
        path.write_bytes(cabinet)
        (folder / "own.yaml").write_bytes(own_type)
        try:
            settings = load(path)
        except ConfigError as error:
            check_refusal(error)
            return False
    wiring_table(settings).encode()
    _check_record(settings)
    _start(settings)
    return True


def check_refusal(error):
    assert error.problems
    for problem in error.problems:
        assert problem.line >= 1
        assert str(problem).isprintable(), problem


def _check_record(settings):
    """Or `safe-state` could not turn off what the daemon has turned on."""
    with scratch() as folder:
        (folder / "cabinet.state").mkdir()
        (folder / "cabinet.state" / OUTPUTS).write_text(outputs_record(settings.devices))
        recorded = recorded_outputs(folder / "cabinet.yaml")
    for name, device in settings.devices.items():
        assert recorded[name].outputs == device.outputs


def _start(settings):
    cabinet = Cabinet(settings, lambda: 1)
    if cabinet.rail:
        cabinet.recall({})
    for name, device in settings.devices.items():
        cabinet.sensed(name, {line.name: False for line in device.inputs}, 0)
    cabinet.start(0)
    if cabinet.cab:
        cabinet.bus_opened(0)
    for _ in range(3):
        if cabinet.wake is not None:
            cabinet.tick(cabinet.wake)
