"""Bytes on a pair that no station sent."""

NOBODY = "nobody"


def stray(pair, data, now):
    """They garble what they overlap. The log and the count of collisions stay as they were."""
    collisions = pair.collisions
    pair.attach(NOBODY)
    pair.write(NOBODY, data, now)
    pair.detach(NOBODY, pair.transmissions.pop().end)
    pair.collisions = collisions
