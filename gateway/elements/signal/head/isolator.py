"""A signal's isolator: a second cut in the feed of every lamp but the stop lamp.

It is up only while the signal is clear, so every return to stop shows that it can still drop.
"""

from gateway.elements.fault import Fault, Trouble, disobeyed
from gateway.elements.logic import Contacts, Relay, made, released
from gateway.times import due


class Isolator:
    def __init__(self, relay: Relay, prove_time: int) -> None:
        self.relay = relay
        self.on = False
        self.wake: int | None = None
        """By when it must have followed its coil."""
        self._prove_time = prove_time
        self._in_flight = False  # dropped before it had proven up, so it may yet be seen to pick
        self._no_pick: Fault | None = None  # until it next proves up

    @property
    def feeds(self) -> bool:
        return self.on and self.wake is None

    @property
    def dropping(self) -> bool:
        return not self.on and self.wake is not None

    def cuts(self, contacts: Contacts) -> bool:
        return not self.on and self.wake is None and released(self.relay.up, contacts)

    def stuck(self, contacts: Contacts) -> bool:
        return not (self.on or self.dropping or self.cuts(contacts))

    def fault(self, contacts: Contacts) -> Fault | None:
        if not self.stuck(contacts):
            return self._no_pick
        return disobeyed(Trouble.STUCK_UP, "isolator", contacts, self.relay.up, up=False)

    def switch(self, on: bool, now: int) -> None:
        if on is not self.on:
            self._in_flight = self.on and self.wake is not None
            self.on, self.wake = on, now + self._prove_time

    def obeys(self, contacts: Contacts, now: int) -> bool:
        """False if the signal must go to stop, or stay there."""
        up = self.relay.up
        if not self.on:
            if due(self.wake, now) or (released(up, contacts) and not self._in_flight):
                self.wake, self._in_flight = None, False
            return self.dropping or self.cuts(contacts)
        if made(up, contacts):
            self.wake = self._no_pick = None
        elif self.wake is None or due(self.wake, now):
            kind = Trouble.DROPPED if self.wake is None else Trouble.NOT_PICKED
            self._no_pick = disobeyed(
                kind, "isolator", contacts, up, up=True, time=self._prove_time
            )
            return False
        return True
