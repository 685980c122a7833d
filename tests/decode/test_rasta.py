import pytest

from gateway.decode.reading import Proof, Verdict
from gateway.protocols.rasta.codec import Codec
from gateway.protocols.rasta.settings import CheckCode, SafetyCode
from tests.decode.wire import MOVE, cut, flipped, rasta
from tests.vectors.files import vectors

PDUS = vectors("rasta_pdus")


def words(config):
    return (tuple(int(word, 16) for word in config["md4_iv"]),)


def test_every_vector_is_read_and_its_codes_are_found():
    for vector in PDUS["vectors"] + PDUS["librasta_vectors"]:
        config, fields, data = vector["config"], vector["fields"], bytes.fromhex(vector["hex"])
        (reading,) = cut(data, words(config))
        check, safety = reading.codes["check_code"], reading.codes["safety_code"]
        assert reading.type == fields["type_name"]
        assert (check.fits or ("a",)) == (config["check_code"],)
        assert (safety.fits or ("none",))[0].split()[0] == config["safety_code"]
        assert safety.value.hex() == fields["safety_code"]
        names = {"seq": "red_seq", "sender": "sender_id", "receiver": "receiver_id"}
        for key in reading.fields.keys() - {"cause"}:
            assert reading.fields[key] == fields[names.get(key, key)]
        assert [each.data.hex() for each in reading.carries] == fields.get("messages", [])
        assert reading.verdict is (Verdict.GOOD if check.fits + safety.fits else Verdict.UNVERIFIED)

        (bare,) = cut(data[8 : 8 + fields["length"]], words(config))
        assert (bare.type, bare.codes) == (reading.type, {"safety_code": safety})


def test_every_dialogue_is_read_as_one_run_of_bytes():
    for dialogue in vectors("rasta_dialogues")["dialogues"]:
        sent = [event for event in dialogue["events"] if event["event"] == "tx"]
        data = bytes.fromhex("".join(event["hex"] for event in sent))
        readings = cut(data, words(dialogue["config"]))
        assert [each.type for each in readings] == [event["type"] for event in sent]
        assert {each.verdict for each in readings} == {Verdict.GOOD}


@pytest.mark.parametrize("vector", PDUS["rejects"], ids=lambda vector: vector["name"])
def test_a_reject_is_faulty_and_still_decoded(vector):
    (reading,) = cut(bytes.fromhex(vector["hex"]), words(vector["config"]))
    assert reading.verdict is Verdict.FAULTY
    assert reading.fields["sender"] == 2345678
    if vector["error"] in reading.codes:
        assert reading.codes[vector["error"]].proof is Proof.WRONG
    else:
        assert reading.problems


def test_a_wrong_code_leaves_the_telegram_readable():
    (reading,) = cut(flipped(rasta(0, MOVE), -1))
    assert reading.codes["safety_code"].proof is Proof.WRONG
    assert reading.carries[0].fields["position"] == "left"
    assert "--md4-words" in reading.notes[0]


def test_a_faulty_telegram_under_a_good_code_is_a_fault():
    (reading,) = cut(rasta(0, MOVE, MOVE[:-1] + b"\x07"))
    assert reading.codes["safety_code"].proof is Proof.GOOD
    assert reading.verdict is Verdict.FAULTY


def test_no_flipped_bit_and_no_cut_leaves_a_frame_good():
    frame = rasta(3, MOVE, codec=Codec(CheckCode.C, SafetyCode.FULL))
    for at in range(len(frame)):
        assert Verdict.FAULTY in {each.verdict for each in cut(flipped(frame, at))}, at
        assert Verdict.GOOD not in {each.verdict for each in cut(frame[:at])}, at


@pytest.mark.parametrize("damaged", [rasta(1, MOVE)[:50], flipped(rasta(1), 1), b"junk"])
def test_the_frame_behind_damage_is_found(damaged):
    readings = cut(rasta(0) + damaged + rasta(2))
    assert [each.verdict for each in readings] == ["good", "faulty", "good"]
    assert readings[1].data == damaged
