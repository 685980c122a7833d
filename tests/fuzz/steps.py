"""What the harnesses for protocols share: an input read as steps, and a clock that may not spin.

A step is a verb, an argument of one byte, and data. Steps are parted by a mark and not by
lengths, so that a mutation of one leaves the others as they were.
"""

MARK = b"\xf5\xfa"
MOST_STEPS = 64
_MOST_TICKS_AT_ONCE = 3


def script(*steps):
    return MARK.join(bytes([verb, argument]) + b"".join(data) for verb, argument, *data in steps)


def read(data, verbs):
    for step in data.split(MARK)[:MOST_STEPS]:
        if len(step) >= 2:
            yield verbs(step[0] % len(verbs)), step[1], step[2:]


def mutator(seeds):
    """Changes one byte, or whole steps. The first byte of an input chooses the settings."""
    known = sorted({step for seed in seeds for step in seed[1:].split(MARK)})

    def mutate(data, rng):
        first, steps = data[:1], data[1:].split(MARK)
        at = rng.randrange(len(steps))
        step = bytearray(steps[at] or b"\0")
        step[rng.randrange(len(step))] = rng.choice([0, 1, 2, 255, rng.randrange(256)])
        at, gone, new = rng.choice(
            [
                (at, 1, [step]),
                (at, 1, [step]),
                (at, 1, []),
                (at + 1, 0, [rng.choice(steps)]),
                (at + 1, 0, [rng.choice(known)]),
                (at + 1, 0, [rng.randbytes(2)]),
            ]
        )
        steps[at : at + gone] = new
        return (rng.randbytes(1) if rng.random() < 0.05 else first) + MARK.join(steps)

    return mutate


def pieces(data, size):
    return [data[at : at + size] for at in range(0, len(data), size)] if size else [data]


def times_due(machine, now, until):
    """Each time at which the caller is to tick the machine."""
    ticks = 0
    while (wake := machine.wake) is not None and wake <= until:
        ticks = ticks + 1 if wake <= now else 0
        assert ticks <= _MOST_TICKS_AT_ONCE, "the daemon would spin"
        now = max(now, wake)
        yield now
