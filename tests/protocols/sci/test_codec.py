from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gateway.protocols.sci import messages as m
from gateway.protocols.sci.codec import (
    Endpoint,
    Telegram,
    TelegramError,
    decode,
    encode,
    identifier,
    receiver_of,
)
from gateway.protocols.sci.dialects import DIALECTS, Side
from gateway.protocols.sci.messages import Degraded, ErrorClass, Interface, Level, Position
from tests.vectors.files import vectors

BL4, BL3, SWAPPED = (DIALECTS[name] for name in ("bl4", "bl3", "swapped"))
VECTORS = vectors("sci_telegrams")
INTERFACES = {f"SCI-{interface.name}": interface for interface in Interface}
STOP = b"\x01" + b"\xff" * 5

POSITIONS = {1: Position.RIGHT, 2: Position.LEFT, 3: Position.NO_END, 4: Position.UNINTENDED}
DEGRADED = {
    1: Degraded.RIGHT,
    2: Degraded.LEFT,
    3: Degraded.NOT_DEGRADED,
    255: Degraded.NOT_APPLICABLE,
}
LEVELS = {1: Level.DAY, 2: Level.NIGHT, 254: Level.UNDEFINED}
DARK = {"bl4": {1: False, 15: True, 255: None}, "swapped": {1: False, 255: True}}
CODE = [
    "basic_aspect",
    "extension",
    "speed",
    "speed_announcement",
    "direction",
    "direction_announcement",
]


def aspect(fields, dialect):
    return m.SignalAspect(
        bytes(fields[name] for name in CODE),
        fields.get("downgrade", 255),
        fields.get("route", 255),
        DARK[dialect][fields["dark"]],
        bytes.fromhex(fields.get("national", "00" * 9)),
    )


def channels(message, kind):
    return lambda fields, _: message(tuple(map(kind, fields["channels"])))


def occupancy(fields, _):
    return m.OccupancyStatus(
        m.Occupancy(fields["occupancy"]),
        fields["force_clear_ability"] == 2,
        fields["filling_level"].to_bytes(2),
        m.Power(fields["pom"]),
        m.Cause(fields.get("disturbance", 255)),
        m.ChangeTrigger(fields.get("change_trigger", 255)),
    )


MEANINGS = {
    "version_check_command": lambda f, _: m.VersionCheck(f["pdi_version"]),
    "version_check_message": lambda f, _: m.VersionAnswer(
        f["result"] == 2, f["pdi_version"], bytes.fromhex(f["checksum"])
    ),
    "initialisation_request": lambda *_: m.InitialisationRequest(),
    "start_initialisation": lambda *_: m.StartInitialisation(),
    "initialisation_completed": lambda *_: m.InitialisationCompleted(),
    "status_report_completed": lambda *_: m.StatusReportCompleted(),
    "close_pdi": lambda f, _: m.ClosePdi(m.CloseReason(f["reason"])),
    "release_for_maintenance": lambda *_: m.ReleaseForMaintenance(),
    "pdi_available": lambda *_: m.PdiAvailable(),
    "pdi_not_available": lambda *_: m.PdiNotAvailable(),
    "reset_pdi": lambda f, _: m.ResetPdi(ErrorClass(f["reason"])),
    "move_point": lambda f, _: m.MovePoint(POSITIONS[f["position"]]),
    "point_position": lambda f, _: m.PointPosition(
        POSITIONS[f["position"]], DEGRADED[f.get("degraded_position", 255)]
    ),
    "movement_failed": lambda *_: m.MovementFailed(),
    "ability_to_move": lambda f, _: m.AbilityToMove(f["ability"] == 1),
    "indicate_aspect": lambda f, dialect: m.IndicateAspect(aspect(f, dialect)),
    "indicated_aspect": lambda f, dialect: m.IndicatedAspect(aspect(f, dialect)),
    "set_luminosity": lambda f, _: m.SetLuminosity(LEVELS[f["luminosity"]]),
    "luminosity_status": lambda f, _: m.LuminosityStatus(LEVELS[f["luminosity"]]),
    "set_outputs": channels(m.SetOutputs, m.OutputCommand),
    "output_states": channels(m.OutputStates, m.OutputState),
    "input_states": channels(m.InputStates, m.InputState),
    "occupancy_status": occupancy,
    "force_clear": lambda f, _: m.ForceClear(m.ClearMode(f["mode"])),
    "update_filling_level": lambda *_: m.UpdateFillingLevel(),
    "drfc": lambda *_: m.LiftClearRestriction(),
    "cancel": lambda *_: m.Cancel(),
    "command_rejected": lambda f, _: m.CommandRejected(m.Cause(f["reason"])),
}


def cases(kind):
    return [
        pytest.param(vector, DIALECTS[dialect], id=f"{vector['id']}-{dialect}")
        for vector in VECTORS[kind]
        for dialect in vector["dialects"]
    ]


def wire(message, dialect, interface=Interface.P):
    return encode(Telegram(interface, "IXL", "E1", message), dialect)


@pytest.mark.parametrize(("vector", "dialect"), cases("vectors"))
def test_vector_decodes_to_its_fields_and_encodes_to_its_bytes(vector, dialect):
    data, header = bytes.fromhex(vector["hex"]), vector["header"]
    message = MEANINGS[vector["telegram"]](vector["fields"], dialect.name)
    telegram = Telegram(
        INTERFACES[vector["interface"]], header["sender"], header["receiver"], message
    )
    assert decode(data, dialect) == telegram
    assert encode(telegram, dialect) == data
    assert receiver_of(data) == identifier(header["receiver"])
    sent_by = dialect.layouts[type(message)].sent_by
    assert (sent_by is Side.INTERLOCKING) == (vector["direction"] == "interlocking_to_element")


@pytest.mark.parametrize(("vector", "dialect"), cases("invalid"))
def test_invalid_vector_is_rejected_with_its_class(vector, dialect):
    interface = INTERFACES[vector["interface"]]
    name = {Interface.P: "W12", Interface.LS: "SIG_N3", Interface.IO: "IO_07"}[interface]
    element = Endpoint(Side.ELEMENT, interface, name, "IXL_NORTH", dialect)
    with pytest.raises(TelegramError) as caught:
        element.read(bytes.fromhex(vector["hex"]))
    assert caught.value.error_class is ErrorClass[vector["error_class"].upper()]


@pytest.mark.parametrize(
    ("dialect", "expected", "other"),
    [(BL4, "2400", SWAPPED), (BL3, "2400", SWAPPED), (SWAPPED, "0024", BL4)],
)
def test_field_fault_w13_l2_message_type_byte_order(dialect, expected, other):
    data = wire(m.VersionCheck(1), dialect)
    assert data[1:3].hex() == expected
    with pytest.raises(TelegramError, match="reversed, so check the link's dialect"):
        decode(data, other)


@pytest.mark.parametrize(
    ("dialect", "dark", "code"),
    [
        *[(BL4, False, 0x01), (BL4, True, 0x0F), (BL4, None, 0xFF)],
        *[(BL3, False, 0xFF), (BL3, True, 0x0F), (BL3, None, 0xFF)],
        *[(SWAPPED, False, 0x01), (SWAPPED, True, 0xFF), (SWAPPED, None, 0x01)],
    ],
)
def test_dark_keeps_its_meaning_though_its_byte_differs(dialect, dark, code):
    data = wire(m.IndicateAspect(m.SignalAspect(STOP, dark=dark)), dialect, Interface.LS)
    assert data[51] == code
    assert decode(data, dialect).message.aspect.is_dark is bool(dark)


@pytest.mark.parametrize(
    ("message", "dialect", "cause"),
    [
        (m.MovePoint(Position.NO_END), BL4, "NO_END cannot be sent"),
        (m.AbilityToMove(True), BL3, "no AbilityToMove in bl3"),
        (m.SetLuminosity(Level.DAY), BL4, "SCI-P has no SetLuminosity"),
        (m.VersionCheck(256), BL4, "256 cannot be sent"),
        (m.VersionAnswer(True, 1, bytes(83)), BL4, "129 bytes"),
    ],
)
def test_what_a_dialect_cannot_say_is_not_encoded(message, dialect, cause):
    with pytest.raises(ValueError, match=cause):
        wire(message, dialect)


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("", "empty"),
        ("__", "empty"),
        ("W" * 21, "too long"),
        ("전철기", "Latin-1"),
        ("W\n1", "control"),
        ("W\x851", "control"),
    ],
)
def test_bad_identifier_is_refused_with_its_cause(name, cause):
    with pytest.raises(ValueError, match=cause):
        identifier(name)


@pytest.mark.parametrize(
    ("message", "payload"),
    [
        (
            m.SetOutputs((m.OutputCommand.OFF, m.OutputCommand.ON, m.OutputCommand.FLASHING)),
            "03010203",
        ),
        (m.OutputStates((m.OutputState.NOT_DISTURBED, m.OutputState.DISTURBED)), "020102"),
        (m.InputStates((m.InputState.OFF, m.InputState.ON, m.InputState.DISTURBED)), "03010203"),
        (m.InputStates(()), "00"),
    ],
)
def test_each_channel_state_has_its_code(message, payload):
    assert wire(message, BL4, Interface.IO)[43:].hex() == payload


@pytest.mark.parametrize(
    ("message", "dialect", "payload"),
    [
        (m.OccupancyStatus(m.Occupancy.VACANT, power=m.Power.GOOD), BL4, "0101ffff01ffff"),
        (m.OccupancyStatus(m.Occupancy.OCCUPIED, True, b"\1\2"), BL4, "02020102ffffff"),
        (m.OccupancyStatus(m.Occupancy.DISTURBED, power=m.Power.FAILED), BL3, "0301ffff02"),
        (m.CommandRejected(), BL3, ""),
    ],
)
def test_each_section_state_has_its_code(message, dialect, payload):
    data = wire(message, dialect, Interface.TDS)
    assert (data[43:].hex(), decode(data, dialect).message) == (payload, message)


@pytest.mark.parametrize(
    ("payload", "cause"), [(b"\x34" + b"\1" * 52, "52 channels"), (b"\1\4", "0x04 is not defined")]
)
def test_too_many_channels_or_an_undefined_state_is_a_content_error(payload, cause):
    with pytest.raises(TelegramError, match=cause) as caught:
        decode(wire(m.SetOutputs(()), BL4, Interface.IO)[:43] + payload, BL4)
    assert caught.value.error_class is ErrorClass.CONTENT


def test_a_part_speaks_under_its_own_name_but_has_no_connection_of_its_own():
    near = Endpoint(Side.ELEMENT, Interface.TDS, "TDS", "IXL", BL4, ["T1_"])
    far = Endpoint(Side.INTERLOCKING, Interface.TDS, "IXL", "TDS", BL4, ["T1_"])
    report, command = m.OfPart("T1_", m.CommandRejected()), m.OfPart("T1_", m.Cancel())
    assert decode(near.write(report), BL4).sender == "T1"
    assert (far.read(near.write(report)), near.read(far.write(command))) == (report, command)
    for stray in m.OfPart("T1", m.VersionCheck(1)), m.OfPart("T2", m.Cancel()):
        with pytest.raises(TelegramError, match="not 'TDS'"):
            near.read(far.write(stray))


def test_incomplete_header_has_no_receiver():
    assert receiver_of(wire(m.InitialisationRequest(), BL4)[:-1]) == b""


@st.composite
def damaged_vectors(draw):
    data = bytearray.fromhex(draw(st.sampled_from(VECTORS["vectors"]))["hex"])
    for place, value in draw(st.lists(st.tuples(st.integers(1, 61), st.integers(0, 255)))):
        data[-place % len(data)] = value
    return bytes(data[: draw(st.just(128) | st.integers(40, 62))]) + draw(st.binary(max_size=1))


@settings(derandomize=True, deadline=None, database=None, max_examples=300)
@given(st.binary(max_size=140) | damaged_vectors())
def test_any_bytes_give_a_telegram_error_or_a_telegram_that_can_be_sent_again(data):
    for dialect in DIALECTS.values():
        telegram = None
        with suppress(TelegramError):
            telegram = decode(data, dialect)
        if telegram is not None:
            assert decode(encode(telegram, dialect), dialect) == telegram
