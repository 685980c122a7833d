"""The cabinet under test: an MJ81 point W21 and a signal S1, on one device called `relays`.

Its times are generous, because the guest's clock runs on while a busy host keeps an idle guest
waiting.
"""

from itertools import count

import yaml

from tests.sites import element, rasta

GPIO = {
    "driver": "gpiod",
    "chip": "relay-board",
    # The kernel would turn a bias into the line's pull, which is how the plant sets an input.
    "bias": False,
}
CANOPEN = {"driver": "canopen", "channel": "vcan0", "node": 5, "heartbeat": "300ms"}
DEAD_MAN = "31"


def on_gpio(dead_man="1s", **sections):
    """Outputs from line 0, of which the signal's are active low; inputs from line 16."""
    if dead_man:
        sections["dead_man"] = {"output": f"relays/{DEAD_MAN}", "period": dead_man}
    return _cabinet(GPIO | {"active_low": ["5", "6"]}, count(0), count(16), **sections)


def on_canopen():
    return _cabinet(CANOPEN, (f"DO{n}" for n in count(1)), (f"DI{n}" for n in count(1)))


def _cabinet(device, outputs, inputs, **sections):
    def wired(keys):
        sides = {"outputs": outputs, "inputs": inputs}
        return keys | {
            side: {name: f"relays/{next(lines)}" for name in keys[side].split()}
            for side, lines in sides.items()
        }

    document = {
        "version": 1,
        "cabinet": "guest",
        "io": {"relays": device},
        "links": {"ixl": rasta()},
        "points": {"W21": wired(element("mj81-parallel", move_timeout="60s", prove_time="2s"))},
        "signals": {"S1": wired(element("three-aspect", prove_time="2s"))},
        **sections,
    }
    return yaml.safe_dump(document, sort_keys=False)
