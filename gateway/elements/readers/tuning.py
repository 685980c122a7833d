"""The settings that a type file gives and that each element may override."""

from collections.abc import Mapping
from typing import Any

from gateway.reading import values
from gateway.reading.nodes import Convert, Stanza
from gateway.settings.cabinet import ElementSettings
from gateway.times import MS, spoken

Tuning = Mapping[str, Any]

CONTACT_TIMES = {"debounce": values.duration, "break_delay": values.duration}

_SHORTER_THAN = (
    ("debounce", "prove_time", "no contact could prove in time"),
    ("break_delay", "prove_time", "no relay could be proven down in time"),
    ("debounce", "switching_period", "every changeover would be a disturbance"),
    ("break_delay", "switching_period", "every changeover would be a disturbance"),
    ("prove_time", "move_timeout", "no time would be left to move"),
    ("min_travel", "move_timeout", "no throw could arrive in time"),
    ("changeover", "move_timeout", "no time would be left to move"),
)


def default_tuning(design: type, schema: Mapping[str, Convert[Any]]) -> Tuning:
    defaults = values.defaults_of(ElementSettings) | values.defaults_of(design)
    return {key: defaults[key] for key in schema}


def read_tuning(stanza: Stanza, schema: Mapping[str, Convert[Any]], base: Tuning) -> Tuning:
    """`base`, with what the stanza overrides. A faulty value is None."""
    tuning = {**base, **stanza.given(schema)}
    if base.get("min_travel") and "min_travel" not in stanza and tuning["move_timeout"]:
        # A shorter time-out speaks of a quicker machine than the type's.
        share = min(tuning["move_timeout"], base["move_timeout"]) / base["move_timeout"]
        tuning["min_travel"] = int(base["min_travel"] * share) // MS * MS
    for short, long, otherwise in _SHORTER_THAN:
        low, high = tuning.get(short), tuning.get(long)
        if low is not None and high is not None and low >= high:
            tuning[short] = tuning[long] = None
            stanza.at(short, long).report(
                f"{short} ({spoken(low)}) must be shorter than {long} ({spoken(high)}), "
                f"or {otherwise}"
            )
    return tuning


def of_design(tuning: Tuning) -> Tuning:
    """The part that belongs to the element's design, and not to the reading of its contacts."""
    return {key: value for key, value in tuning.items() if key not in CONTACT_TIMES}
