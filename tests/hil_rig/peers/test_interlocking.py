import pytest

from gateway.protocols.link import Delivered, Down, Transmit, Up
from gateway.protocols.sci import messages as m
from gateway.protocols.sci.codec import Telegram, decode, encode
from gateway.protocols.sci.dialects import DIALECTS
from gateway.protocols.sci.messages import CloseReason, ErrorClass, Interface, Position
from gateway.protocols.sci.pdi import Command, Outgoing, Pdi
from gateway.times import SECOND
from hil_rig.peers.interlocking import Direction, Interlocking
from hil_rig.peers.interlocking_pdi import Element, Trigger
from hil_rig.peers.interlocking_pdi import State as S

CHECK, MATCH, MISMATCH = m.VersionCheck(1), m.VersionAnswer(True, 1), m.VersionAnswer(False, 9)
START, COMPLETED = m.StartInitialisation(), m.InitialisationCompleted()
RELEASE, RIGHT = m.ReleaseForMaintenance(), m.PointPosition(Position.RIGHT)
MOVE = m.MovePoint(Position.LEFT)
UP, DOWN = Up(), Down("cut")
ENABLE, DISABLE = Interlocking.open, Interlocking.close
MAINTAIN = Interlocking.release_for_maintenance


def clear_error(interlocking, element, now):
    interlocking.operate(element, Trigger.CLEAR, now)


CLEAR = clear_error


class MemoryLink:
    """Each telegram is one datagram, and the test says when the link is up."""

    wake = None

    def __init__(self):
        self.events = []

    def start(self, now): ...

    def tick(self, now): ...

    def receive(self, channel, data, now):
        self.events.append(Delivered(data))

    def send(self, message, now):
        self.events.append(Transmit(0, message))

    def drop(self, cause, now):
        self.events.append(Down(cause))

    def drain(self):
        events, self.events = self.events, []
        return events


def wire(message, dialect=DIALECTS["bl4"], sender="W1"):
    return encode(Telegram(Interface.P, sender, "IXL", message), dialect)


PATHS = {
    S.DISCONNECTED_NO_SCP: [],
    S.DISCONNECTED: [UP],
    S.REQUESTED_NO_SCP: [ENABLE],
    S.WAIT_VERSION: [ENABLE, UP],
    S.WAIT_START: [ENABLE, UP, MATCH],
    S.RECEIVING_STATUS: [ENABLE, UP, MATCH, START],
    S.ESTABLISHED: [ENABLE, UP, MATCH, START, RIGHT, COMPLETED],
    S.SUSPENDED: [ENABLE, UP, MAINTAIN],
    S.IMPERMISSIBLE: [ENABLE, UP, m.ResetPdi(ErrorClass.FORMAL)],
    S.IMPERMISSIBLE_NO_SCP: [ENABLE, UP, m.ResetPdi(ErrorClass.FORMAL), DOWN],
}
ESTABLISHING = [S.WAIT_VERSION, S.WAIT_START, S.RECEIVING_STATUS]


class Rig:
    def __init__(self, state, dialect="bl4", **element):
        self.link, self.dialect = MemoryLink(), DIALECTS[dialect]
        elements = [Element("W1", Interface.P, **element)]
        self.ixl = Interlocking("IXL", self.link, self.dialect, elements)
        for step in PATHS[state]:
            self.on(step)
        assert self.ixl.state("W1") is state

    def on(self, step):
        """The messages sent after an operation, a link event, a time, or a telegram."""
        if callable(step):
            step(self.ixl, "W1", 0)
        elif isinstance(step, Up | Down):
            self.link.events.append(step)
            self.ixl.tick(0)
        elif isinstance(step, int):
            self.ixl.tick(step)
        else:
            self.ixl.receive(0, step if isinstance(step, bytes) else wire(step, self.dialect), 0)
        return [decode(sent.data, self.dialect).message for sent in self.ixl.drain()]


ROWS = [
    (S.DISCONNECTED_NO_SCP, ENABLE, [], S.REQUESTED_NO_SCP),
    (S.DISCONNECTED_NO_SCP, UP, [], S.DISCONNECTED),
    (S.DISCONNECTED, ENABLE, [CHECK], S.WAIT_VERSION),
    (S.DISCONNECTED, DOWN, [], S.DISCONNECTED_NO_SCP),
    (S.REQUESTED_NO_SCP, UP, [CHECK], S.WAIT_VERSION),
    (S.REQUESTED_NO_SCP, DISABLE, [], S.DISCONNECTED_NO_SCP),
    (S.WAIT_VERSION, MATCH, [m.InitialisationRequest()], S.WAIT_START),
    (S.WAIT_VERSION, m.VersionAnswer(True, 1, b"\x01"), [RELEASE], S.SUSPENDED),
    (S.WAIT_VERSION, MISMATCH, [RELEASE], S.SUSPENDED),
    (S.WAIT_START, START, [], S.RECEIVING_STATUS),
    (S.RECEIVING_STATUS, COMPLETED, [], S.ESTABLISHED),
    *[(state, 20 * SECOND - 1, [], state) for state in ESTABLISHING],
    *[
        (state, 20 * SECOND, [m.ClosePdi(CloseReason.TIMEOUT), CHECK], S.WAIT_VERSION)
        for state in ESTABLISHING
    ],
    (S.ESTABLISHED, 20 * SECOND, [], S.ESTABLISHED),
    *[
        (state, *row)
        for state in [*ESTABLISHING, S.ESTABLISHED]
        for row in [
            (m.PdiNotAvailable(), [], S.SUSPENDED),
            *[(m.ResetPdi(reason), [], S.IMPERMISSIBLE) for reason in ErrorClass],
            (m.PdiAvailable(), [m.ClosePdi(CloseReason.PROTOCOL_ERROR)], S.IMPERMISSIBLE),
            (wire(RIGHT)[:-1], [m.ClosePdi(CloseReason.FORMAL_ERROR)], S.IMPERMISSIBLE),
            (wire(RIGHT)[:-1] + b"\x09", [m.ClosePdi(CloseReason.CONTENT_ERROR)], S.IMPERMISSIBLE),
            (MAINTAIN, [RELEASE], S.SUSPENDED),
            (DISABLE, [m.ClosePdi(CloseReason.NORMAL_CLOSE)], S.DISCONNECTED),
            (DOWN, [], S.REQUESTED_NO_SCP),
        ]
    ],
    (S.SUSPENDED, DOWN, [], S.REQUESTED_NO_SCP),
    (S.SUSPENDED, m.PdiAvailable(), [CHECK], S.WAIT_VERSION),
    (S.SUSPENDED, DISABLE, [], S.DISCONNECTED),
    (S.IMPERMISSIBLE, CLEAR, [CHECK], S.WAIT_VERSION),
    (S.IMPERMISSIBLE, m.PdiAvailable(), [], S.IMPERMISSIBLE),
    (S.IMPERMISSIBLE, DOWN, [], S.IMPERMISSIBLE_NO_SCP),
    (S.IMPERMISSIBLE_NO_SCP, CLEAR, [], S.REQUESTED_NO_SCP),
    (S.IMPERMISSIBLE_NO_SCP, UP, [], S.IMPERMISSIBLE),
]


@pytest.mark.parametrize(("before", "step", "sent", "after"), ROWS)
def test_row(before, step, sent, after):
    rig = Rig(before)
    assert rig.on(step) == sent
    assert rig.ixl.state("W1") is after
    assert (rig.ixl.wake is not None) == (after in ESTABLISHING)


def test_versions_are_tried_in_turn():
    rig = Rig(S.WAIT_VERSION, other_versions=(2,))
    assert rig.on(MISMATCH) == [m.ClosePdi(CloseReason.OTHER_VERSION_REQUIRED), m.VersionCheck(2)]
    assert rig.on(MISMATCH) == [RELEASE]
    assert rig.on(m.PdiAvailable()) == [CHECK]


def test_baseline_3_drops_the_link_between_versions():
    rig = Rig(S.WAIT_VERSION, "bl3", other_versions=(2,))
    assert rig.on(MISMATCH) == []
    assert rig.ixl.state("W1") is S.REQUESTED_NO_SCP
    assert rig.on(UP) == [m.VersionCheck(2)]


def test_reports_of_an_earlier_connection_are_forgotten_at_start_up():
    rig = Rig(S.ESTABLISHED)
    assert rig.ixl.latest("W1", m.PointPosition) == RIGHT
    for step in [DOWN, UP, MATCH, START]:
        rig.on(step)
    assert rig.ixl.latest("W1", m.PointPosition) is None


def test_unknown_sender_is_noted_and_closes_nothing():
    rig = Rig(S.ESTABLISHED)
    assert rig.on(wire(RIGHT, sender="W9")) == []
    assert "no known element" in rig.ixl.notices[-1][1]


@pytest.mark.parametrize(("name", "cause"), [("W1", "not established"), ("W9", "no element")])
def test_command_that_cannot_be_sent_is_refused(name, cause):
    with pytest.raises(ValueError, match=cause):
        Rig(S.RECEIVING_STATUS).ixl.command(name, MOVE, 0)


@pytest.mark.parametrize("dialect", DIALECTS.values(), ids=DIALECTS)
def test_two_field_elements_on_one_link_are_established_and_commanded_apart(dialect):
    link, names = MemoryLink(), ["W1", "W2"]
    ixl = Interlocking("IXL", link, dialect, [Element(name, Interface.P) for name in names])
    pdis = {n: Pdi(Interface.P, n, "IXL", dialect, 1, b"", status=lambda: [RIGHT]) for n in names}
    commands = []

    def exchange():
        while transmits := ixl.drain():
            for transmit in transmits:
                name = decode(transmit.data, dialect).receiver
                pdis[name].receive(transmit.data, 0)
                for event in pdis[name].drain():
                    if isinstance(event, Outgoing):
                        ixl.receive(0, event.data, 0)
                    elif isinstance(event, Command):
                        commands.append((name, event.message))

    for pdi in pdis.values():
        pdi.link_up()
    link.events.append(UP)
    ixl.start(0)
    exchange()
    ixl.command("W2", MOVE, 5)
    exchange()
    assert commands == [("W2", MOVE)]
    assert [ixl.latest(name, m.PointPosition) for name in names] == [RIGHT, RIGHT]
    assert ixl.history[-1] == (5, Direction.SENT, Telegram(Interface.P, "IXL", "W2", MOVE))
