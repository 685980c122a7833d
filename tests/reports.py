"""What a bench's interlocking has been told."""

from hil_rig.peers.interlocking import Direction


def reports(bench, element, kind, since=0):
    return [
        telegram.message
        for time, direction, telegram in bench.interlocking(element).history
        if time >= since and direction is Direction.RECEIVED
        if telegram.sender == element.rstrip("_") and isinstance(telegram.message, kind)
    ]
