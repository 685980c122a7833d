import pytest

from gateway.decode.reading import Verdict
from gateway.decode.sci import read_message, telegram_words
from tests.vectors.files import vectors

SCI = vectors("sci_telegrams")
BY_ID = {vector["id"]: bytes.fromhex(vector["hex"]) for vector in SCI["vectors"] + SCI["invalid"]}


def test_every_vector_is_read_in_its_dialects():
    for vector in SCI["vectors"]:
        reading = read_message(BY_ID[vector["id"]])
        assert reading.verdict is Verdict.UNVERIFIED, vector["id"]
        assert set(vector["dialects"]) <= set(reading.dialects)
        assert ("swapped" in reading.dialects) == ("swapped" in vector["dialects"])
        assert f"SCI-{reading.fields['interface']}" == vector["interface"]
        assert reading.fields["sender"] == vector["header"]["sender"]
        assert reading.fields["receiver"] == vector["header"]["receiver"]
        if "basic_aspect" in vector["fields"]:
            assert list(reading.fields)[3:] == list(vector["fields"])
            assert reading.fields | {"dark": 0} == reading.fields | vector["fields"] | {"dark": 0}


@pytest.mark.parametrize(
    ("name", "dialects", "payload"),
    [
        ("p-move-left", ("bl4", "bl3"), {"position": "left"}),
        ("p-position-degraded-left", ("bl4",), {"position": "no_end", "degraded": "left"}),
        ("p-bl3-position-left", ("bl3",), {"position": "left"}),
        ("swapped-p-position-right", ("swapped",), {"position": "right"}),
        ("io-input-states", ("bl4", "bl3"), {"channels": ["on", "off", "disturbed"]}),
    ],
)
def test_only_what_travelled_is_shown(name, dialects, payload):
    reading = read_message(BY_ID[name])
    assert reading.dialects == dialects
    assert dict(list(reading.fields.items())[3:]) == payload


def test_invalid_vectors_are_faulty_unless_only_the_addressee_could_tell():
    for vector in SCI["invalid"]:
        faulty = read_message(BY_ID[vector["id"]]).verdict is Verdict.FAULTY
        assert faulty == (vector["id"] != "bad-unknown-receiver"), vector["id"]


def test_a_telegram_in_words():
    words = telegram_words(BY_ID["p-move-left"], "bl4")
    assert words == "SCI-P move point from IXL_NORTH to W12: position left"
    assert "0x07 is not defined for 'position'" in telegram_words(BY_ID["bad-move-value"], "bl4")
    assert "FAULT" in telegram_words(BY_ID["swapped-p-move-left"], "bl4")
    assert "FAULT" not in telegram_words(BY_ID["swapped-p-move-left"], "")
    assert "0 bytes" in telegram_words(b"", "bl3")


def test_a_name_cannot_steer_a_terminal():
    words = telegram_words(BY_ID["p-move-left"].replace(b"IXL_NORTH", b"\x1b[2J\n\x9b0mX"), "bl4")
    assert words.isprintable()
    assert "control character" in words
