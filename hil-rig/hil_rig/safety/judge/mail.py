"""One element's telegrams, as they leave and reach each end of its link."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from math import inf
from typing import NamedTuple

from gateway.settings.links import LinkSettings
from gateway.times import MS, SECOND, spoken
from hil_rig.safety.judge.ledger import MARGIN, Clock, Wrong
from hil_rig.safety.judge.telegrams import ENDINGS, Meaning, Telegram, Type
from hil_rig.safety.rules import Rule

Topic = tuple[str, Type]

READING = 55 * MS
"""A command may be obeyed although the end of its connection has waited behind it for so long."""


class Ages(NamedTuple):
    """How old a telegram may grow on a link, as docs/links.md promises."""

    report: int
    """Until the interlocking has it, or has found the link down."""
    commands_queue: bool = False
    """Whether they wait their turn at the interlocking, where the cabinet cannot see them age."""


def ages(link: LinkSettings) -> Ages:
    """The figures are not asked of the gateway, or a change there would loosen its own check."""
    protocol = link.protocol
    if protocol.kind == "framed":
        return Ages(4500 * MS + (3 * protocol.heartbeat if protocol.heartbeat else 4 * SECOND))
    if protocol.kind == "ktcs":
        ack = protocol.ack_timeout
        return Ages(max(3 * SECOND, 15 * ack) + protocol.poll + 5 * ack, commands_queue=True)
    return Ages(3 * protocol.t_max)


@dataclass(slots=True)
class _Posted:
    command: Telegram
    at: int
    void_after: float
    """When it is too old, or the end of its link has been there for the cabinet to read."""
    orphaned: bool = False


class Mail:
    def __init__(self, clock: Clock, link: LinkSettings) -> None:
        self.open = False
        """Whether the cabinet holds the PDI connection to be established."""
        self.halted = False
        """Whether it ended in a way that also stops a throw."""
        self.closed_at = 0
        self.said: dict[Topic, Telegram] = {}
        """The cabinet's last reports, since it last closed."""
        self._ages = ages(link)
        self.clock = clock
        self._closed = -1
        self._trusted = False  # the interlocking holds the connection to be established
        self._let_go = False  # and the cabinet is bound to learn that it no longer does
        self._starting = False  # it has asked for the status, and has not given up since
        self._believed: dict[Topic, Telegram] = {}
        self._outdated: dict[Telegram, int] = {}  # when the cabinet last stood by each report
        self._posted: deque[_Posted] = deque()

    def interlocking_sent(self, telegram: Telegram, lag: int | None) -> None:
        if telegram.meaning is Meaning.COMMAND:
            now = self.clock.now
            void_after = inf if self._ages.commands_queue else now + self._ages.report + MARGIN
            self._posted.append(_Posted(telegram, now, void_after))
        elif telegram.meaning is Meaning.REQUEST:
            self._starting = True
        elif telegram.meaning in ENDINGS and self._ages.commands_queue:
            self._trusted, self._starting, self._believed = False, False, {}
        elif telegram.meaning in ENDINGS:
            self.interlocking_let_go(lag)

    def interlocking_received(self, telegram: Telegram) -> None:
        if telegram.meaning is Meaning.REPORT:
            self._believed[telegram.sender, telegram.type] = telegram
        elif telegram.meaning is Meaning.COMPLETED and self._starting:
            self._trusted, self._let_go = True, False
        elif telegram.meaning in ENDINGS:
            self._distrust()

    def interlocking_let_go(self, lag: int | None) -> None:
        """`lag` is how long the news takes to the cabinet, if it gets there."""
        self._distrust()
        for each in self._posted:
            if lag is not None and not each.orphaned:
                each.void_after = min(each.void_after, self.clock.now + lag + READING)
            each.orphaned = True

    def cabinet_sent(self, telegram: Telegram) -> None:
        if telegram.meaning is Meaning.REPORT:
            topic = telegram.sender, telegram.type
            if last := self.said.get(topic):
                self._outdated[last] = self.clock.worked
            self.said[topic] = telegram
        elif telegram.meaning is Meaning.COMPLETED:
            self.open, self.halted, self._let_go = True, False, False
            self._posted.clear()
        elif telegram.meaning in ENDINGS:
            self.close(halted=telegram.meaning is Meaning.NOT_AVAILABLE)

    def cabinet_received(self, telegram: Telegram) -> bool:
        """Whether it is a command that the cabinet may obey."""
        if telegram.meaning in ENDINGS:
            self.close(halted=telegram.meaning is Meaning.RELEASE)
        if not self.open or not any(each.command == telegram for each in self._posted):
            return False
        while (posted := self._posted.popleft()).command != telegram:
            pass
        return self.clock.now <= posted.void_after

    def close(self, *, halted: bool) -> None:
        if self.open:
            self.open, self.halted, self.closed_at = False, halted, self.clock.now
            self._closed = self.clock.worked
        elif not halted and self._closed == self.clock.worked:
            self.halted = False  # a release may be lost with the link that ends right behind it
        self._outdated.update(dict.fromkeys(self.said.values(), self.clock.worked))
        self.said = {}

    def halt(self) -> None:
        """The gateway is stopping, or has gone."""
        self.close(halted=True)
        self.halted = True

    def wrongs(self) -> Iterator[Wrong]:
        bound, within = self._ages.report + MARGIN, spoken(self._ages.report)
        if self.open and self._let_go:
            text = f"still takes commands {within} after the interlocking has let go"
            yield Wrong(Rule.LINK, text, bound)
        if self.open and self._posted and not self._ages.commands_queue:
            text = f"a command is {within} overdue, with the connection still up"
            yield Wrong(Rule.FRESH, text, bound, occasion=self._posted[0].at)
        for topic, report in self._believed.items():
            if self._trusted and self.said.get(topic) != report:
                since = self._outdated.get(report, 0)
                text = f"the interlocking still holds a report of {topic[0]} that is {within} old"
                left = since + bound - self.clock.worked
                yield Wrong(Rule.FRESH, text, max(left, 0), occasion=since)

    def _distrust(self) -> None:
        self._trusted, self._believed, self._let_go = False, {}, True
        self._starting = False
