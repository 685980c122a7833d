"""The steps of a throw."""

from enum import Enum, auto


class Phase(Enum):
    """A throw runs down this list, past the steps that its point has no use for."""

    REST = auto()
    POLARISING = auto()  # a polarity output's relay settles before WLR may pick
    PARTING = auto()  # after a change of mind, the contactors that were dropped must prove down
    REVERSING = auto()  # and the relays settle, before the other direction is driven
    UNLOCKING = auto()  # WLR, the isolator and the contactors that start together must prove up
    SETTING = auto()  # WR or the direction contactor is driven, and must prove
    STARTING = auto()  # stagger: one machine's contactor is picked, and must prove up
    SPACING = auto()  # stagger: its starting current dies away
    MOVING = auto()  # the machines run until every one detects the end
    LOCKING = auto()  # a relay that had only just picked gets the time to show it
    RELEASING = auto()  # the coils are off, and every relay must prove down


RUNNING = (Phase.STARTING, Phase.SPACING, Phase.MOVING)
DRIVEN = (Phase.SETTING, *RUNNING)
TURNING = (Phase.PARTING, Phase.REVERSING)
UNLOCKED = (Phase.UNLOCKING, *DRIVEN, *TURNING)
THROWING = (*UNLOCKED, Phase.POLARISING)
