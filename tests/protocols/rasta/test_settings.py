import re
from dataclasses import fields, replace

import pytest

from gateway.times import MS
from tests.protocols.rasta.bench import CLIENT, Pair


def test_the_defaults_have_no_problems():
    assert CLIENT.problems() == []


@pytest.mark.parametrize(
    ("change", "field", "words"),
    [
        ({"t_max": 750 * MS}, "t_max", "more than 1 s"),
        ({"t_h": 750 * MS}, "t_max", "shorten t_h"),
        ({"t_seq": 0}, "t_seq", "from 1 ms"),
        ({"t_h": 300 * MS + 1}, "t_h", "whole milliseconds"),
        ({"mwa": 20}, "mwa", "less than n_sendmax"),
        ({"mwa": 1}, "mwa", "from 2"),
        ({"remote_id": 0x60}, "remote_id", "both 0x60"),
        ({"local_id": 1 << 32}, "local_id", "to 4294967295"),
        ({"initial_sn": -1}, "initial_sn", "from 0"),
        ({"version": "3.3"}, "version", "four digits"),
        ({"md4_words": (1, 2, 3)}, "md4_words", "four 32-bit words"),
    ],
)
def test_a_problem_names_its_field_and_cure(change, field, words):
    [((name, *others), cause)] = replace(CLIENT, **change).problems()
    assert name == field
    assert words in cause
    assert {name, *others} == {each.name for each in fields(CLIENT)} & {*re.findall(r"\w+", cause)}


@pytest.mark.parametrize("phase", range(0, 300, 23))
def test_the_shortest_t_max_allowed_holds_a_link_in_any_heartbeat_phase(phase):
    assert replace(CLIENT, t_max=1001 * MS).problems() == []
    pair = Pair(t_max=1001 * MS).connect()
    pair.run(phase)
    pair.send(pair.client, b"shifts the heartbeat")
    pair.run(10_000)
    assert pair.client.causes == pair.server.causes == []
