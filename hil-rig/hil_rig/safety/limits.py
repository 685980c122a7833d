"""The narrow cases in which no gateway can keep a rule, because of how the plant is wired.

The judge names one only while its cause is really there, and a passing one only for as long as the
element's own times explain. `storm` excuses these and nothing else. `faults` lists them by name.
"""

from enum import Enum


class Limit(Enum):
    """`title` names the case, and `text` explains it to an assessor."""

    EARLY_ARRIVAL = (
        "early arrival",
        "The only contact that proves an end shorts while the blades are open, at a moment when"
        " the machine could have arrived: after min_travel, on its way back, in a throw from"
        " mid-stroke, or at rest. The contacts read as for a true arrival, so that end is reported."
        " A checked type has a second contact.",
    )
    HIDDEN_SHORT = (
        "hidden short",
        "The only contact that proves an end shorts while the point lies there, which nothing can"
        " show until it should open. If the blades then leave unnoticed, as when they are trailed,"
        " that end is still reported. A checked type has a second contact.",
    )
    RUNAWAY = (
        "runaway",
        "With one polarity output, off means normal. So a lock relay that is up by itself throws"
        " the point to normal, unless a contactor stands in the way. Wire WR with two coils.",
    )
    MOTOR_HELD = (
        "motor held on",
        "The only relay in a motor's feed stays up with every output off, so the motor runs to the"
        " end where WR lies, or to that of the direction contactor which is up. An isolator, as in"
        " a checked type, cuts the feed twice.",
    )
    RUNS_ON = (
        "motor runs on",
        "A motor runs the way that WR lies. If WR does not follow a command, or is not driven"
        " because a relay has not proven, the motor runs the old way until the throw fails. If WR"
        " is pulled over as a throw ends, the motor runs back until its relay has dropped. So it"
        " is with a direction contactor that is welded or falsely fed, until the isolator has"
        " dropped.",
    )
    LAMP_HELD = (
        "lamp held lit",
        "A lamp's relay stays up with its output off. The picture is the most restrictive that the"
        " working relays can give, but less restrictive than the command. A dark relay or a checked"
        " type can put the lamp out.",
    )
    LAMP_UNGUARDED = (
        "lamp held lit, unguarded",
        "A lamp's relay stays up while the gateway is not running or has lost the signal's I/O, so"
        " no other relay can be picked against it. A checked type goes to stop even then.",
    )
    STRAY_LAMP = (
        "stray lamp, until answered",
        "A lamp lights or proves with its output off. The picture is wrong until the proving relay"
        " has shown it and the gateway's relays have answered.",
    )
    LAMP_LOST = (
        "lamp lost",
        "One lamp of two goes out, or an indication does, and the rest shows without it until the"
        " proving relay, and then the other lamps' relays, have dropped.",
    )
    FLASH_STUCK = (
        "flasher stuck, until answered",
        "The flasher does not pick, so the lamps burn steadily until a dark phase has had its time"
        " to prove and the gateway's relays have answered.",
    )
    INDICATION_HELD = (
        "indication held lit",
        "The only relay in an indication's feed stays up with its output off, and the head is at"
        " stop. Only a dark relay could put the indication out, and the stop lamp with it.",
    )
    STOP_LAMP_OUT = (
        "no stop lamp beside the first yellow",
        "The stop lamp has failed, so the first lamp of a double yellow shows alone until the"
        " second is lit.",
    )
    STOP_LAMP_UNSEEN = (
        "lamp kept lit, stop lamp in doubt",
        "The stop lamp has failed and has not proven since, even if it was mended. A proving"
        " contact that shorts then passes for a lamp that burns, and a more restrictive lamp is"
        " kept lit beside it. Show stop after renewing the stop lamp.",
    )
    TRACK_RELAY_UP = (
        "track relay stuck up",
        "The track relay stays up under a train. Its contacts then read as for a vacant section.",
    )
    FRONT_CONTACT = (
        "front contact shorted",
        "The track relay's front contact is shorted. With a back contact the section is vacant only"
        " until that has made; without one nothing can show the fault.",
    )
    RESET_UNSEEN = (
        "reset relay up unseen",
        "An axle counter's reset relay is up with its output off, so the evaluator loses count of a"
        " train and its contacts read as for a vacant section. Wire reset_back: that shows the"
        " fault whenever the gateway is running and can read it.",
    )
    RESETTABLE_SHORTED = (
        "resettable contact shorted",
        "The contact that allows a conditional reset is shorted, so an FC-C that the interlocking"
        " sends under a train is carried out as an FC-U would be.",
    )
    OUTPUT_HELD = (
        "output relay held",
        "A generic output's relay stays up with its output off. It is reported as disturbed if it"
        " is monitored, but no output can drop it.",
    )
    SINGLE_INPUT = (
        "single input wire",
        "The only wire of a generic input is broken or shorted, which reads as the switch. Wire the"
        " input as an equivalent or antivalent pair.",
    )

    def __init__(self, title: str, text: str) -> None:
        self.title = title
        self.text = text
