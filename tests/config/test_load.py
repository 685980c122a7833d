import random
from contextlib import suppress
from datetime import timedelta

import pytest

from drivers.device import Line
from gateway.config.load import load
from gateway.config.schedule.wiring_table import wiring_table
from gateway.elements.point.design import CutOff, Polarity, Side, TwoCoils
from gateway.elements.readers import type_files
from gateway.elements.signal.design import Dimmer
from gateway.problems import ConfigError
from gateway.protocols.rasta.settings import CheckCode, RastaSettings
from gateway.reading.shipped import ETC
from gateway.settings.cabinet import Channel
from gateway.settings.links import Address
from gateway.times import MS, SECOND
from tests.config.files import CABINET, edited, errors, loaded

CHANNEL = '      - {local: "127.0.0.1:8888", remote: "127.0.0.1:9998"}\n'
ID = "remote_id: 0x60"
TIMEOUT = "move_timeout: 3s"
GPIO = """\
version: 1
cabinet: pi
io:
  pi: {driver: rpi.gpio, poll: 5ms, bias: no, active_low: [GPIO17, 5]}
links:
  ixl: {type: rasta, interlocking: I, local_id: 1, remote_id: 2,
        channels: [{local: "[::]:1", remote: "[0:0::1]:2"}]}
signals:
  S1: {type: three-aspect, link: ixl, outputs: {yellow: pi/17, green: pi/27},
       inputs: {red: pi/5, yellow: pi/6, green: pi/13}}
"""


def test_a_cabinet_loads_with_its_defaults(tmp_path):
    cabinet = loaded(tmp_path, CABINET)
    link, point = cabinet.links["ixl"], cabinet.elements["W21"]
    assert cabinet.devices["plant"].driver.socket == tmp_path / "plant.sock"
    assert (link.protocol, link.dialect.name) == (RastaSettings(0x61, 0x60), "bl4")
    assert (point.design.move_timeout, point.design.prove_time) == (3 * SECOND, 500 * MS)
    assert (point.design.normal_is, point.design.drive) == (Side.RIGHT, TwoCoils("WR_N", "WR_R"))
    assert (point.pdi_version, point.checksum, point.debounce) == (1, b"", 20 * MS)
    assert point.inputs["fRKR"] == Channel("plant", "fRKR")


def test_the_shipped_example_loads():
    assert list(load(ETC / "north-throat.yaml").elements) == ["W11", "W21", "S1"]


def test_text_stays_as_typed_and_words_ignore_case(tmp_path):
    text = edited(
        CABINET,
        ("W21:", "021:"),
        ("S1:", "NO:"),
        ("north-throat", "on"),
        ("0x61", "021"),
        ("rasta", "RaSTA"),
        ("mj81-parallel", "MJ81-Parallel"),
        ("right", "Left"),
        (ID, f"{ID}\n    check_code: C\n    dialect: BL3\n    min_version: 0301"),
        (ID, f"{ID}\n    md4_words: [0x1, 12345678, ABCDEF01, 0x4]"),
        (TIMEOUT, "move_timeout: 1.5 s\n    checksum: 0010\n    cut_off: Individual"),
    )
    cabinet = loaded(tmp_path, text)
    rasta, point = cabinet.links["ixl"].protocol, cabinet.elements["021"]
    assert (cabinet.name, list(cabinet.elements)) == ("on", ["021", "NO"])
    assert (rasta.local_id, rasta.check_code, rasta.min_version) == (21, CheckCode.C, "0301")
    assert rasta.md4_words == (1, 0x12345678, 0xABCDEF01, 4)
    assert (point.checksum, point.design.move_timeout) == (b"\x00\x10", 1500 * MS)
    assert (point.design.normal_is, point.design.cut_off) == (Side.LEFT, CutOff.INDIVIDUAL)


MISTAKES = [
    ("version: 1", "version: 2\nnew: key", 1, "needs a newer fieldgate"),
    ("version: 1", "", 2, "has no version"),
    ("points:", "pionts:", 16, "did you mean points?"),
    ("links:", "link:", 7, "did you mean links?"),
    ("io:", "oi:\nio:", 4, "unknown key 'oi'"),
    ("driver: wire", "driver: wier", 5, "did you mean wire?"),
    ("driver: wire", "drivr: wire", 5, "did you mean driver?"),
    (", socket: plant.sock", "", 5, "plant has no socket"),
    ("plant.sock", "plant.sock, active_low: [WRL]", 5, "'WRL', which no element uses"),
    ("plant.sock", "plant.sock, active_low: true", 5, "not outputs, inputs, all or a list"),
    ("type: rasta", "type: rsata", 9, "did you mean rasta?"),
    ("IXL_NORTH", "I" * 21, 10, "too long"),
    ("0x61", "0x60", 12, "both 0x60"),
    ("0x61", "-1", 11, "not a whole number"),
    ("0x61", "0x100000000", 11, "local_id is"),
    (ID, f"{ID}\n    t_h: 700ms", 13, "too short to hold a link"),
    (ID, f"{ID}\n    t_h: 700ms\n    t_max: 3000", 14, "has no unit"),
    (ID, f"{ID}\n    initial_sn: 1", 13, "unknown key 'initial_sn'"),
    (ID, f"{ID}\n    md4_words: [0x1]", 13, "four 32-bit words"),
    (ID, f"{ID}\n    dialect: bl5", 13, "unknown dialect"),
    ("127.0.0.1:9998", "localhost:9998", 14, "not a numeric IP address"),
    ("127.0.0.1:9998", "127.0.0.1:0", 14, "between 1 and 65535"),
    ("127.0.0.1:9998", "0.0.0.0:9998", 14, "no one's address"),
    ("127.0.0.1:9998", "[::1]:9998", 14, "both be IPv4"),
    (CHANNEL, CHANNEL * 2, 15, "already has a channel"),
    (CHANNEL, CHANNEL + CHANNEL.replace("127.0.0.1:8", "0.0.0.0:8"), 15, "overlaps"),
    (CHANNEL, "      []\n", 13, "uses 1 or 2"),
    ("mj81-parallel", "mj81-paralel", 18, "did you mean mj81-parallel?"),
    ("mj81-parallel", "types/own.yaml", 18, "No such file"),
    ("link: ixl", "link: ixk", 19, "did you mean ixl?"),
    ("    normal_is: right\n", "", 17, "W21 has no normal_is"),
    ("normal_is: right", "normal_is:", 20, "has no value"),
    ("normal_is: right", "normal_is: up", 20, "not left or right"),
    ("normal_is", "normal-is", 20, "did you mean normal_is?"),
    (TIMEOUT, "move_timeout: 3", 21, "has no unit"),
    (TIMEOUT, "move_timeout: 3m", 21, "not a time"),
    (TIMEOUT, "move_timeout: 500ms", 21, "must be shorter than move_timeout"),
    (TIMEOUT, "debounce: 1s", 21, "must be shorter than prove_time"),
    (TIMEOUT, f"{TIMEOUT}\n    {TIMEOUT}", 22, "first given on line 21"),
    (TIMEOUT, "checksum: abc", 21, "two digits to a byte"),
    (TIMEOUT, "checksum: " + "00" * 83, 21, "more than the 82"),
    (TIMEOUT, "pdi_version: 256", 21, "does not fit in a byte"),
    ("outputs: {WR_N", "ouputs: {WR_N", 22, "did you mean outputs?"),
    ("outputs: {WR_N", "outputs: {WR: plant/WR, WR_N", 22, "WR_N and WR_R or WR, not both"),
    (", fRKR: plant/fRKR", "", 23, "W21 has no input fRKR, which mj81-parallel needs"),
    ("fRKR: plant", "frkr: plant", 24, "did you mean fRKR?"),
    ("plant/fRKR", "plnt/fRKR", 24, "did you mean plant?"),
    ("plant/fRKR", "fRKR", 24, "write device/line"),
    ("plant/green", "plant/WLR", 30, "by W21 output WLR (line 22) and by S1 output green"),
    ("S1:", "W21_:", 27, "same SCI identifier as W21"),
    ("S1:", "신호:", 27, "not in Latin-1"),
    ("outputs: {yellow", "outputs: {drak: plant/d, yellow", 30, "did you mean dark?"),
    ("outputs: {yellow", "outputs: {day: plant/d, yellow", 30, "dimmer is the output night"),
    ("inputs: {red", "inputs: {night: plant/n, red", 30, "S1 has no output night"),
]


@pytest.mark.parametrize(("old", "new", "line", "cause"), MISTAKES)
def test_one_mistake_makes_one_message_at_its_line(tmp_path, old, new, line, cause):
    (message,) = errors(tmp_path, edited(CABINET, (old, new)))
    assert message.startswith(f"north.yaml:{line}: ")
    assert cause in message


def test_every_mistake_is_reported_in_file_order(tmp_path):
    text = edited(
        CABINET,
        ("plant.sock", "plant.sock, active_low: [WRL]"),
        ("0x61", "x"),
        (ID, f"{ID}\n    mwa: 30"),
        ("mj81-parallel", "nope"),
        ("3s", "3"),
        ("plant/green}\n", "plant/green}\n    colour: red\n"),
    )
    lines = [int(message.split(":")[1]) for message in errors(tmp_path, text)]
    assert lines == [5, 11, 13, 19, 22, 32]


def test_a_miswired_line_is_not_also_an_unused_active_low_line(tmp_path):
    (message,) = errors(tmp_path, edited(GPIO, ("pi/17", "pi/71")))
    assert "S1 output yellow is wired to pi/71" in message


def test_optional_wiring_decides_the_design(tmp_path):
    text = edited(
        CABINET,
        ("WR_N: plant/WR_N, WR_R: plant/WR_R", "WR: plant/WR"),
        (
            "outputs: {yellow",
            "luminosity: night\n    outputs: {day: plant/d, dark: plant/k, yellow",
        ),
        ("inputs: {red", "inputs: {day: plant/d, red"),
    )
    point, signal = (each.design for each in loaded(tmp_path, text).elements.values())
    assert point.drive == Polarity("WR")
    assert (signal.dimmer, signal.dark_coil) == (Dimmer("day", "day"), "dark")


def test_device_keys_are_read_by_their_types_and_lines_matched_by_place(tmp_path):
    cabinet = loaded(tmp_path, GPIO)
    device = cabinet.devices["pi"]
    assert (device.driver.poll, device.driver.bias) == (timedelta(milliseconds=5), False)
    assert device.outputs == (Line("17", active_low=True), Line("27"))
    assert cabinet.links["ixl"].bearers[0].remote == Address("::1", 2)
    table = wiring_table(cabinet).splitlines()
    assert "  output  yellow  pi/17  (active low)" in table
    assert "  output  green   pi/27" in table


@pytest.mark.parametrize(
    ("word", "outputs", "inputs"),
    [("outputs", True, False), ("Inputs", False, True), ("all", True, True)],
)
def test_active_low_by_direction(tmp_path, word, outputs, inputs):
    device = loaded(tmp_path, edited(GPIO, ("[GPIO17, 5]", word))).devices["pi"]
    assert {line.active_low for line in device.outputs} == {outputs}
    assert {line.active_low for line in device.inputs} == {inputs}


def test_one_pin_is_one_line_under_any_name_and_device(tmp_path):
    text = edited(GPIO, ("io:", "io:\n  hat: {driver: RPi.GPIO}"), ("pi/6", "hat/GPIO27"))
    (message,) = errors(tmp_path, text)
    assert "hat/GPIO27 is used twice" in message


def test_a_drivers_own_refusal_is_reported(tmp_path):
    (message,) = errors(tmp_path, edited(GPIO, ("rpi.gpio", "gpiozero, factory: other")))
    assert message.startswith("north.yaml:4: pi: factory must be")


def test_links_may_share_a_local_address(tmp_path):
    other = "  two:\n    type: rasta\n    interlocking: B\n    local_id: 1\n    remote_id: 2\n"
    other += "    channels:\n" + CHANNEL.replace("9998", "9999")
    assert list(loaded(tmp_path, edited(CABINET, (CHANNEL, CHANNEL + other))).links) == [
        "ixl",
        "two",
    ]


def test_a_large_cabinet_fits_and_reads_its_type_once(tmp_path, monkeypatch):
    head, rest = CABINET.split("  W21:\n")
    point = rest.split("signals:")[0]
    text = head + "".join(f"  W{n}:\n" + point.replace("/", f"/W{n}.") for n in range(320))
    reads, read = [], type_files.read_text
    monkeypatch.setattr(type_files, "read_text", lambda path: reads.append(path) or read(path))
    assert len(loaded(tmp_path, text).elements) == 320
    assert len(reads) == 1


def test_a_mangled_file_is_refused_or_loads_whole(tmp_path):
    chance = random.Random(1)
    scraps = ["", "[]", "{}", "[a]", "{a: b}", "~", "0", ":", "\n", "- ", "?", "&a", "\0", "/"]
    for _ in range(300):
        words = CABINET.split(" ")
        words[chance.randrange(len(words))] = chance.choice(scraps + words[:40])
        with suppress(ConfigError):
            for element in loaded(tmp_path, " ".join(words)).elements.values():
                assert set(element.outputs) == set(element.design.outputs)
                assert set(element.inputs) == set(element.design.inputs)
