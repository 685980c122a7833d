import pytest

from gateway.config.load import load
from gateway.config.schedule.wiring_table import wiring_table
from gateway.reading.shipped import ETC
from tests.config.files import edited, errors, loaded
from tests.sites import generic_io, site, train_detection

IO = (ETC / "generic-io.yaml").read_text()
TRACK = (ETC / "track-sections.yaml").read_text()
AXLES = (ETC / "axle-counters.yaml").read_text()
SWAPPED = "type: rasta", "type: rasta\n    dialect: swapped"


def test_the_wiring_table_gives_each_channel_its_number_and_each_section_its_contacts():
    table = "\n".join(
        wiring_table(load(ETC / f"{x}.yaml"))
        for x in ("generic-io", "track-sections", "axle-counters")
    )
    assert {" ".join(line.split()) for line in table.splitlines()} >= {
        "output channel 1: release, antivalent, monitored",
        "output channel 2: warning, single, flashes 500 ms on and 500 ms off",
        "output channel 3: route-set, no wire",
        "input channel 2: gate-shut, equivalent, on after 500 ms",
        "input release.validation.monitor plant/locked.up",
        "section T101: front and back contacts, supply monitored",
        "section V103: no relay, so never vacant",
        "input T102.relay plant/T102.front",
        "section A201: front and back contacts, reset for 1 s by FC-U or FC-C,"
        " reset relay proven down",
        "section A202: front contact, reset for 500 ms by FC-U",
        "output A202.reset plant/A202.RR",
    }


def test_channels_go_by_their_numbers_and_not_by_their_places(tmp_path):
    text = edited(
        IO, ("3: {name: request", "4: {name: request"), ("4: {name: ack", "3: {name: ack")
    )
    channels = loaded(tmp_path, text).elements["IO_07"].design.input_channels
    assert [each.name for each in channels] == ["key-in", "gate-shut", "ack", "request"]


def test_elements_without_a_single_wire_have_a_table(tmp_path):
    wireless = generic_io([{"name": "route", "wire": "None"}])
    table = wiring_table(load(site(tmp_path, IO=wireless, TDS=train_detection({"V": ""}))))
    assert table.endswith("section V: no relay, so never vacant")


def test_prove_time_does_not_bound_the_debounce_where_no_reset_relay_is_proven(tmp_path):
    slow = "link: ixl\n    debounce: 600ms\n    switching_period: 1s"
    assert loaded(tmp_path, edited(TRACK, ("link: ixl", slow)))
    (error,) = errors(tmp_path, edited(AXLES, ("link: ixl", slow)))
    assert "shorter than prove_time" in error


@pytest.mark.parametrize(
    ("text", "old", "new", "cause"),
    [
        (IO, "4: {name: ack", "5: {name: ack", "there is '5' and no 4"),
        (IO, "name: request", "name: warning", "already the name of IO_07 output 2"),
        (IO, "name: request", "name: a.b", "letters, digits"),
        (IO, "name: request, ", "", "IO_07 input 3 has no name"),
        (IO, ", wire: none", "", "IO_07 output 3 has no wire"),
        (IO, "wire: none", "wire: none, flash: 1s", "cannot have flash"),
        (IO, "wire: plant/request", "wire: none", "not a channel"),
        (IO, "plant/gate.b", "plant/gate.a", "used twice"),
        (IO, "on_delay: 500ms", "antivalent: plant/c", "not both"),
        (IO, "on_delay", "on_dealy", "did you mean on_delay?"),
        (IO, ", plant/locked.up", "", "which is 2, and has 1"),
        (IO, "plant/locked.up", "cab_bus/horn", "proves nothing"),
        (IO, "role: atp1", "role: mmi1", "only an ATP receives buttons"),
        (IO, IO[IO.index("\ncab_bus:") :], "", "needs a cab_bus section"),
        (IO, "flash: 1s, ", "", "duty needs flash"),
        (IO, "flash: 1s", "flash: 1ms", "between 400ms and 10s"),
        (IO, "duty: 50%", "duty: 40%", "25%, 50% or 75%"),
        (IO, "link: ixl", "link: ixl\n    system: IO_07_", "same SCI identifier as IO_07"),
        (IO, "link: ixl", "link: ixl\n    debounce: 300ms", "shorter than switching_period"),
        (IO, "generic_io:", "generic_io:\n  IO_08: {link: ixl}", "neither outputs nor inputs"),
        (IO, *SWAPPED, "points and signals only"),
        (TRACK, *SWAPPED, "points and signals only"),
        (TRACK, "T102: ", "TDS_1: ", "same SCI identifier as TDS_1"),
        (TRACK, "T102: ", f"{'T' * 21}: ", "too long"),
        (TRACK, "{relay: none}", "{}", "V103 has no relay, which is required"),
        (TRACK, "relay: none", "relay: none, back: plant/b", "cannot have back"),
        (TRACK, "plant/T102.front", "cab_bus/ack", "proves nothing"),
        (TRACK, "link: ixl", "link: ixl\n    break_delay: 1s", "unknown key 'break_delay'"),
        (TRACK, "link: ixl", "link: ixl\n    debounce: 1", "has no unit"),
        (TRACK, TRACK[TRACK.index("      T101") :], "", "has 0 sections"),
        (TRACK, "relay: none", "relay: none, reset: plant/r", "cannot have reset"),
        (AXLES, "reset: plant/A202.RR", "resettable: plant/r", "no reset, so it cannot have"),
        (AXLES, "reset: plant/A202.RR", "reset_back: plant/r", "no reset, so it cannot have"),
        (AXLES, "reset: plant/A202.RR", "reset_pulse: 1s", "no reset, so it cannot have"),
        (AXLES, "plant/A202.RR", "plant/A201.RR", "A201.reset"),
        (AXLES, "plant/A201.last_out", "cab_bus/ack", "proves nothing"),
        (AXLES, "pulse: 1s", "pulse: 50ms", "between 100ms and 10s"),
        (AXLES, "pulse: 1s", "pulse: 1min", "between 100ms and 10s"),
        (AXLES, "link: ixl", "link: ixl\n    prove_time: 20ms", "shorter than prove_time"),
    ],
    ids=lambda value: "" if len(value) > 60 else value,
)
def test_each_mistake_makes_one_message(tmp_path, text, old, new, cause):
    found = errors(tmp_path, edited(text, (old, new)))
    assert [cause in each for each in found] == [True], found


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        (generic_io(inputs=[f"i{n}" for n in range(52)]), "52 inputs, and SCI-IO carries 51"),
        (train_detection({f"T{n}": "relay" for n in range(101)}), "give 1 to 100"),
        (
            generic_io(
                [{"name": "a", "monitor": "plant/a", "flash": "400ms", "duty": "25%"}],
                debounce="100ms",
            ),
            "could not prove in time",
        ),
    ],
)
def test_limits(tmp_path, keys, cause):
    found = errors(tmp_path, site(tmp_path, E=keys).read_text())
    assert [cause in each for each in found] == [True], found
