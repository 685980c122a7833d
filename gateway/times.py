"""Every instant and duration is a whole number of nanoseconds on a monotonic clock."""

MS = 1_000_000
SECOND = 1000 * MS


def earliest(*instants: int | None) -> int | None:
    """The first of some deadlines, where None means never."""
    first = None
    for instant in instants:
        if instant is not None and (first is None or instant < first):
            first = instant
    return first


def due(deadline: int | None, now: int) -> bool:
    return deadline is not None and now >= deadline


def spoken(duration: int) -> str:
    """A duration as a message gives it: "500 ms", "12 s"."""
    return f"{duration / SECOND:g} s" if duration >= SECOND else f"{duration / MS:g} ms"
