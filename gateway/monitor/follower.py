"""The thread that reads the daemon's feed, through all of the daemon's restarts."""

import time
from dataclasses import dataclass
from pathlib import Path
from queue import Queue
from threading import Thread

from gateway.client.connection import Message, NotRunning, Unreachable, asking
from gateway.client.status import Status, checked_greeting
from gateway.state.outputs import FEED_SOCKET

RETRY = 0.2
QUEUED = 256
"""Batches. Beyond that the daemon is not read, and its own ring takes up the slack."""


@dataclass(frozen=True, slots=True)
class Batch:
    run: str
    first: int
    events: list[Message]


@dataclass(frozen=True, slots=True)
class Gone:
    """No daemon listens, so the last run is over."""


@dataclass(frozen=True, slots=True)
class Sighting:
    """A status that was asked for after a gap."""

    run: str
    status: Status


@dataclass(frozen=True, slots=True)
class Lost:
    """Events were let go here. Whole runs may be among them, which would leave no gap."""

    count: int


News = Batch | Gone | Sighting | Lost


class Follower(Thread):
    """Always asks for all that the daemon has kept. The scribe knows what is recorded already."""

    def __init__(self, state: Path) -> None:
        super().__init__(name="follower", daemon=True)
        self.news: Queue[News] = Queue(QUEUED)
        self.following: str | None = None
        """The run."""
        self.trouble: str | None = None
        self._socket = state / FEED_SOCKET
        self._told_gone = False

    def run(self) -> None:
        while True:
            try:
                self._follow()
            except NotRunning:
                # Only a refused call shows that the daemon, and not just the connection, is gone.
                if self.following is None and not self._told_gone:
                    self.news.put(Gone())
                    self._told_gone = True
                self.trouble = None
            except Unreachable as error:
                self.trouble = str(error)
            self.following = None
            time.sleep(RETRY)

    def _follow(self) -> None:
        with asking(self._socket, {"follow": None, "from": 0}, None) as messages:
            self.following = run = checked_greeting(next(messages))["run"]
            self.trouble, self._told_gone = None, False
            for message in messages:
                self.news.put(Batch(run, message["first"], message["events"]))
