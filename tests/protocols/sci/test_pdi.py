import random

import pytest

from gateway.protocols.link import Notice
from gateway.protocols.sci import messages as m
from gateway.protocols.sci.codec import Telegram, decode, encode
from gateway.protocols.sci.dialects import DIALECTS
from gateway.protocols.sci.messages import ErrorClass, Interface, Position
from gateway.protocols.sci.pdi import Closed, Command, DropLink, Established, Outgoing, Pdi
from gateway.protocols.sci.pdi_table import State as S
from gateway.protocols.sci.pdi_table import Trigger
from gateway.times import SECOND

STATUS = [m.PointPosition(Position.RIGHT), m.AbilityToMove(True)]
MOVE, CHECK, INIT = m.MovePoint(Position.LEFT), m.VersionCheck(1), m.InitialisationRequest()
OTHER_CHECK, RELEASE = m.VersionCheck(2), m.ReleaseForMaintenance()
MATCH, MISMATCH = m.VersionAnswer(True, 1, b"\xab"), m.VersionAnswer(False, 1)
START, COMPLETED = m.StartInitialisation(), m.InitialisationCompleted()
UP, DOWN = Pdi.link_up, Pdi.link_down


def ready(pdi):
    pdi._fire(Trigger.READY)


def not_ready(pdi):
    """No element is ever unready, but the table has the standard's rows for one that is."""
    pdi._fire(Trigger.NOT_READY, "no supply")


def refuse(pdi):
    pdi.refuse("no such aspect")


def wire(message, dialect="bl4", sender="IXL", receiver="W1", interface=Interface.P):
    return encode(Telegram(interface, sender, receiver, message), DIALECTS[dialect])


PATHS = {
    S.READY_NO_SCP: [],
    S.NOT_READY_NO_SCP: [not_ready],
    S.NOT_READY: [not_ready, UP],
    S.READY: [UP],
    S.READY_FOR_INIT: [UP, CHECK],
    S.VERSION_UNEQUAL: [UP, OTHER_CHECK],
    S.ESTABLISHED: [UP, CHECK, INIT],
    S.SUSPENDED: [UP, CHECK, not_ready],
}
# The status is sent within one call, so nothing can happen in SENDING_STATUS.
ACTIVE = [S.READY_FOR_INIT, S.VERSION_UNEQUAL, S.ESTABLISHED]


class Element:
    def __init__(self, state, dialect="bl4"):
        self.dialect = dialect
        self.pdi = Pdi(
            Interface.P, "W1", "IXL", DIALECTS[dialect], 1, b"\xab", status=lambda: STATUS
        )
        for step in PATHS[state]:
            self.on(step)
        assert self.pdi.state is state

    def on(self, step):
        """The events that follow, with each telegram as its message."""
        if callable(step):
            step(self.pdi)
        else:
            self.pdi.receive(step if isinstance(step, bytes) else wire(step, self.dialect), 0)
        return [
            decode(event.data, DIALECTS[self.dialect]).message
            if isinstance(event, Outgoing)
            else event
            for event in self.pdi.drain()
        ]


def kinds(events):
    return [type(event) for event in events]


ROWS = [
    (S.NOT_READY_NO_SCP, ready, [], S.READY_NO_SCP),
    (S.NOT_READY_NO_SCP, UP, [], S.NOT_READY),
    (S.READY_NO_SCP, not_ready, [], S.NOT_READY_NO_SCP),
    (S.READY_NO_SCP, UP, [], S.READY),
    (S.NOT_READY, ready, [], S.READY),
    (S.NOT_READY, DOWN, [], S.NOT_READY_NO_SCP),
    (S.NOT_READY, CHECK, [m.PdiNotAvailable()], S.SUSPENDED),
    (S.NOT_READY, OTHER_CHECK, [m.PdiNotAvailable()], S.SUSPENDED),
    (S.READY, not_ready, [], S.NOT_READY),
    (S.READY, DOWN, [], S.READY_NO_SCP),
    (S.READY, CHECK, [MATCH], S.READY_FOR_INIT),
    (S.READY, OTHER_CHECK, [MISMATCH], S.VERSION_UNEQUAL),
    (S.READY_FOR_INIT, INIT, [START, *STATUS, COMPLETED], S.ESTABLISHED),
    *[
        (state, *row)
        for state in ACTIVE
        for row in [
            *[(m.ClosePdi(reason), [], S.READY) for reason in m.CloseReason],
            (RELEASE, [], S.SUSPENDED),
            (not_ready, [m.PdiNotAvailable()], S.SUSPENDED),
            (CHECK, [m.ResetPdi(ErrorClass.PROTOCOL)], S.READY),
            (wire(MOVE)[:-1], [m.ResetPdi(ErrorClass.FORMAL)], S.READY),
            (wire(MOVE)[:-1] + b"\x03", [m.ResetPdi(ErrorClass.CONTENT)], S.READY),
            (refuse, [m.ResetPdi(ErrorClass.CONTENT)], S.READY),
            (DOWN, [], S.READY_NO_SCP),
        ]
    ],
    (S.SUSPENDED, ready, [m.PdiAvailable()], S.READY),
    (S.SUSPENDED, DOWN, [], S.NOT_READY_NO_SCP),
]


@pytest.mark.parametrize(("before", "step", "sent", "after"), ROWS)
def test_row(before, step, sent, after):
    element = Element(before)
    events = element.on(step)
    assert [event for event in events if isinstance(event, m.Message)] == sent
    assert element.pdi.state is after
    closed = [event.suspended for event in events if isinstance(event, Closed)]
    assert closed == ([after is S.SUSPENDED] if before in ACTIVE and after not in ACTIVE else [])
    assert (Established() in events) == (after is S.ESTABLISHED)


@pytest.mark.parametrize("state", PATHS)
def test_commands_and_reports_pass_only_when_established(state):
    established = state is S.ESTABLISHED
    assert (Command(MOVE) in Element(state).on(MOVE)) == established
    reported = Element(state).on(lambda pdi: pdi.report(m.MovementFailed()))
    assert reported == ([m.MovementFailed()] if established else [])


@pytest.mark.parametrize("state", [state for state in PATHS if state not in ACTIVE])
@pytest.mark.parametrize("step", [b"", MOVE, INIT, RELEASE, refuse])
def test_outside_a_connection_errors_and_stray_telegrams_change_nothing(state, step):
    element = Element(state)
    assert kinds(element.on(step)) == [Notice]
    assert (element.pdi.state, element.pdi.wake) == (state, None)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (wire(MOVE, sender="OTHER"), "sender is 'OTHER'"),
        (wire(MOVE, receiver="W2"), "receiver is 'W2'"),
        (wire(m.SetLuminosity(m.Level.DAY), interface=Interface.LS), "SCI-LS, not SCI-P"),
        (wire(m.MovementFailed()), "only the field element may send"),
    ],
)
def test_misdirected_telegram_is_a_formal_error(data, cause):
    reset, closed = Element(S.ESTABLISHED).on(data)
    assert reset == m.ResetPdi(ErrorClass.FORMAL)
    assert cause in closed.cause


def test_harmless_oddity_does_not_lock_the_element_out():
    element = Element(S.ESTABLISHED)
    assert kinds(element.on(m.StatusReportCompleted())) == [Notice]
    assert element.pdi.established


def test_available_again_when_no_maintenance_comes():
    element = Element(S.ESTABLISHED)
    element.on(RELEASE)
    assert element.pdi.wake == 10 * SECOND
    assert element.on(lambda pdi: pdi.tick(10 * SECOND - 1)) == []
    assert element.on(lambda pdi: pdi.tick(10 * SECOND)) == [m.PdiAvailable()]
    assert element.pdi.wake is None


def test_maintenance_ends_without_a_link():
    element = Element(S.ESTABLISHED)
    element.on(RELEASE)
    element.on(DOWN)
    assert element.on(lambda pdi: pdi.tick(10 * SECOND)) == []
    assert element.pdi.state is S.READY_NO_SCP


@pytest.mark.parametrize("dialect", ["bl3", "swapped"])
class TestOlderDialects:
    def test_status_leaves_out_what_the_dialect_lacks(self, dialect):
        events = Element(S.READY_FOR_INIT, dialect).on(INIT)
        assert events == [START, STATUS[0], COMPLETED, Established()]

    @pytest.mark.parametrize("step", [b"", refuse, not_ready])
    def test_fault_drops_the_link_and_the_command_behind_it(self, dialect, step):
        element = Element(S.ESTABLISHED, dialect)
        events = element.on(step)
        assert kinds(events) == [Closed, DropLink]
        assert events[0].suspended == (step is not_ready)
        assert kinds(element.on(MOVE)) == [Notice]

    def test_other_version_is_answered_and_drops_the_link(self, dialect):
        answer, drop = Element(S.READY, dialect).on(OTHER_CHECK)
        assert answer == m.VersionAnswer(False, 1, b"\xab" if dialect == "swapped" else b"")
        assert drop == DropLink("the interlocking has PDI version 2, the element 1")

    def test_element_that_is_not_ready_drops_the_link(self, dialect):
        assert kinds(Element(S.NOT_READY, dialect).on(CHECK)) == [DropLink]


def test_only_swapped_is_established_by_its_first_command():
    assert kinds(Element(S.READY, "bl3").on(MOVE)) == [Notice]
    assert kinds(Element(S.NOT_READY, "swapped").on(MOVE)) == [Notice]
    assert kinds(Element(S.READY, "swapped").on(wire(MOVE, "swapped", "OTHER"))) == [Notice]
    element = Element(S.READY, "swapped")
    assert element.on(MOVE) == [STATUS[0], Established(), Command(MOVE)]
    assert element.on(CHECK) == [MATCH]
    assert element.on(INIT) == [START, STATUS[0], COMPLETED]
    assert kinds(element.on(OTHER_CHECK)) == [m.VersionAnswer, Closed, DropLink]


@pytest.mark.parametrize("dialect", DIALECTS)
def test_in_any_sequence_commands_come_only_between_established_and_closed(dialect):
    chance = random.Random(1)
    steps = [UP, CHECK, INIT, MOVE, ready] * 5 + [DOWN, OTHER_CHECK, not_ready, refuse, b"\x40"]
    steps += [wire(RELEASE), lambda pdi: pdi.tick(10 * SECOND)]
    element, established, commands = Element(S.READY, dialect), False, 0
    for step in chance.choices(steps, k=5000):
        for event in element.on(step):
            if isinstance(event, Established | Closed):
                established = isinstance(event, Established)
            if isinstance(event, Command):
                assert established
                commands += 1
        assert established == element.pdi.established
    assert commands > 10
