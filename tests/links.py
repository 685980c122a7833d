"""What has come over a bench's links, and how a stream reaches the gateway."""

from hil_rig.peers.interlocking import Direction


def reports(bench, element, kind, since=0):
    return [
        telegram.message
        for time, direction, telegram in bench.interlocking(element).history
        if time >= since and direction is Direction.RECEIVED
        if telegram.sender == element.rstrip("_") and isinstance(telegram.message, kind)
    ]


def chop(bench, link, size):
    """Write this link's stream to the gateway in pieces of so many bytes. None ends it."""
    harness = bench._harness

    def send(name, bearer, data):
        step = size if size and name == link else len(data)
        for at in range(0, len(data), step):
            type(harness).send(harness, name, bearer, data[at : at + step])

    harness.send = send
