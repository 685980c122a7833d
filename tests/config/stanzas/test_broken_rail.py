from contextlib import suppress
from copy import deepcopy

import pytest

from gateway.config.load import load
from gateway.config.schedule.wiring_table import wiring_table
from gateway.problems import ConfigError
from gateway.state.closures import Closure, closures_record, recorded_closures
from tests.rail_site import BREAK, line
from tests.sites import site

BLOCK = {"from": 0, "to": 9, "section": "T1"}
LISTEN = {"listen": "127.0.0.1:7001", "allow": ["127.0.0.1"]}
STORED = """{"version": 1, "closed": [{"block": 1, "cause": "broken", "detectors": ["down"],
  "type": 7, "position": 1500}], "crc32": 3612045688}"""


def one_block(**keys):
    return {"detectors": {"d": LISTEN}, "blocks": {1: {**BLOCK, **keys}}}


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"on_silence": "ignore"}, "is not alarm or close"),
        ({"detectors": {}}, "detectors is empty"),
        ({"blocks": {}}, "blocks is empty"),
        ({"detectors": {"ixl": LISTEN}}, "ixl is the name of a link"),
        ({"detectors": {"d": {**LISTEN, "blocks": [1, 2]}}}, "no detector covers block 3"),
        ({"detectors": {"d": {**LISTEN, "blocks": [1, 2, 3, 4]}}}, "block 4 is not among"),
        ({"detectors": {"d": LISTEN, "e": deepcopy(LISTEN)}}, "d already has a channel"),
        ({**one_block(), "blocks": {1: BLOCK, "0x1": {**BLOCK}}}, "id 1 is repeated"),
        ({**one_block(), "blocks": {1: {"from": 0, "to": 9}}}, "neither section nor signals"),
        ({**one_block(), "blocks": {1: {"to": 9, "section": "T1"}}}, "block 1 has no from"),
        ({**one_block(), "blocks": dict.fromkeys(range(513), "")}, "the limit of 512"),
        ({"signals": {65535: "S1"}}, "65535 is not between 0 and 65534"),
        ({"points": {1: "S1"}}, "unknown point"),
        (one_block(section="t1"), "did you mean T1?"),
        (one_block(signals=["W1"]), "unknown signal"),
        (one_block(route_set="IO/rout"), "did you mean IO/route?"),
        (one_block(route_set="route"), "written ELEMENT/OUTPUT"),
    ],
)
def test_one_mistake_makes_one_message(tmp_path, keys, cause):
    with pytest.raises(ConfigError) as error:
        load(site(tmp_path, **line(**keys)))
    (message,) = str(error.value).splitlines()
    assert cause in message


def test_on_silence_has_no_default(tmp_path):
    keys = line()
    del keys["broken_rail"]["on_silence"]
    with pytest.raises(ConfigError, match="broken_rail has no on_silence, which is required"):
        load(site(tmp_path, **keys))


@pytest.mark.parametrize("element", ["S1", "TDS", "IO"])
def test_a_faulty_element_is_not_also_reported_as_unknown(tmp_path, element):
    keys = line()
    keys[element]["link"] = "lost"
    with pytest.raises(ConfigError) as error:
        load(site(tmp_path, **keys))
    assert len(str(error.value).splitlines()) == 1


def test_the_table_shows_what_each_block_holds_whichever_end_comes_first(tmp_path):
    table = wiring_table(load(site(tmp_path, **line(**one_block(signals=["S3"], **{"from": 20})))))
    assert "block 1: 9 to 20 m, watched by d; closing it holds T1, S3" in table


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_version_1_record_reads_however_an_editor_saved_it(encoding):
    closures = recorded_closures(STORED.replace("\n", "\r\n").encode(encoding))
    assert closures == {1: Closure("broken", frozenset(["down"]), BREAK)}


def test_no_cut_and_no_flipped_bit_changes_what_a_record_says():
    closures = {1: Closure("끊김", frozenset("ab"), BREAK), 2: Closure("silent", frozenset("a"))}
    data = closures_record(closures).encode()
    assert recorded_closures(data) == closures
    spoilt = [data[:end] for end in range(len(data))] + [
        data[:at] + bytes([data[at] ^ 1 << bit]) + data[at + 1 :]
        for at in range(len(data))
        for bit in range(8)
    ]
    for each in spoilt:
        with suppress(ValueError):
            assert recorded_closures(each) == closures


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b'{"version": 2}', "version 2"),
        (b"[" * 100_000, "not JSON"),
        (b" " * 2**21, "over the limit"),
        (b"{}", "not a record"),
    ],
    ids=range(4),
)
def test_other_files_are_refused(data, cause):
    with pytest.raises(ValueError, match=cause):
        recorded_closures(data)
