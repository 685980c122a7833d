"""What the running daemon sees, gathered into one object."""

from pathlib import Path
from typing import Any

from gateway.client.connection import Message, NotRunning, Unreachable, asking
from gateway.state.outputs import FEED_SOCKET, FEED_VERSION, state_folder

PATIENCE = 3
VERSION = 1
"""Of the object. Later versions may add keys, and take none away."""
_PARTS = ("links", "devices", "elements", "blocks", "detectors")

Status = dict[str, Any]


def fetch_status(config: Path) -> Status:
    """Needs no readable configuration, only its path. Raises `Unreachable`."""
    lists: dict[str, list[Message]] = {name: [] for name in (*_PARTS, "alarms", "cab_bus")}
    with asking(state_folder(config) / FEED_SOCKET, {"status": True}, PATIENCE) as answers:
        greeting = checked_greeting(next(answers))
        while "end" not in (answer := next(answers)):
            for name, view in answer.items():
                lists.setdefault(name, []).append(view)
    in_order = all(each["ok"] for name in (*_PARTS, "cab_bus") for each in lists[name])
    # Such a link works, but nobody would look at it before its last bearer failed too.
    in_order &= not any(link["lost_channels"] for link in lists["links"])
    return {
        "version": VERSION,
        "cabinet": greeting["cabinet"],
        "health": "healthy" if in_order and not lists["alarms"] else "faulty",
        "uptime": answer["uptime"],
        **lists,
        "cab_bus": next(iter(lists["cab_bus"]), None),
    }


def look(config: Path) -> Status:
    """The status or, with only `health` and `cause`, why there is none."""
    try:
        return fetch_status(config)
    except Unreachable as error:
        health = "not running" if isinstance(error, NotRunning) else "not known"
        return {"version": VERSION, "health": health, "cause": str(error)}


def checked_greeting(greeting: Message) -> Message:
    if "error" in greeting:
        raise Unreachable(f"the daemon refuses: {greeting['error']}")
    if greeting.get("version") != FEED_VERSION:
        raise Unreachable("the running daemon is of another release; restart it")
    return greeting
