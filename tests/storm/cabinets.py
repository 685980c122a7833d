"""A cabinet for every link type in every dialect, which between them have every kind of element."""

from itertools import cycle, product

from tests.sites import CHANNELS, element, generic_io, rasta, site, train_detection

_LISTENS = {"interlocking": "IXL", "listen": "127.0.0.1:5000", "allow": ["127.0.0.1"]}
_TLS = {"certificate": "a.pem", "key": "a.key", "ca": "ca.pem", "peer_name": "ixl"}
LINKS = {
    "rasta-udp": rasta(),
    "rasta-udp-two": rasta(channels=2),
    "rasta-tcp": rasta(transport="tcp"),
    "rasta-tls": rasta(channels=2, transport="tls", tls=_TLS),
    "framed": {"type": "framed", **_LISTENS},
    "framed-heartbeat": {"type": "framed", **_LISTENS, "heartbeat": "500ms"},
    "ktcs": {"type": "ktcs", **_LISTENS},
    "ktcs-two": {"type": "ktcs", **_LISTENS, "listen": ["127.0.0.1:5000", "127.0.0.1:5001"]},
}
DIALECTS = "bl4", "bl3", "swapped"


def _dark(kind):
    return element(kind, f"{CHANNELS[kind][0]} dark")


POINTS = (
    element("ns"),
    element("ns-checked", normal_is="left"),
    element("mj81-parallel", normal_is="left"),
    element("ns", "WR WLR"),
    element("mj81-checked"),
    element("mj81-separate", "WR WLR MCR", normal_is="left"),
    element("ns-am", break_delay="10ms"),
)
SIGNALS = (
    element("four-aspect"),
    element("five-aspect-checked"),
    _dark("four-aspect"),
    element("three-aspect"),
    element("four-aspect-checked"),
    element("five-aspect"),
    element("three-aspect-checked"),
    _dark("five-aspect"),
    _dark("four-aspect-checked"),
    _dark("three-aspect"),
    element("four-aspect", break_delay="10ms"),
)
SECTIONS = train_detection({"T1": "relay back power", "T2": "relay"}, debounce="180ms")
PANEL = generic_io(
    outputs=[
        {"name": "release", "antivalent": "plant/locked", "monitor": ["plant/r.up", "plant/l.up"]},
        {"name": "warning", "flash": "1s"},
    ],
    inputs=[{"name": "key", "antivalent": "plant/key.out"}, {"name": "gate", "on_delay": "300ms"}],
)


def cabinet(folder, link, dialect, point=POINTS[0], signal=SIGNALS[0], **more):
    folder.mkdir(parents=True)
    elements = {"W1": point, "S1": signal}
    if dialect == "swapped":  # it has no other interfaces, and its peer wants a checksum
        elements = {name: {**keys, "checksum": "01"} for name, keys in elements.items()}
    else:
        elements |= {"TDS": SECTIONS, "IO": PANEL}
    return site(folder, {"ixl": {**LINKS[link], "dialect": dialect}}, **elements, **more)


def cabinets(folder, rounds=1):
    """In each round every link meets every dialect, with other points and signals."""
    meetings = product(range(rounds), DIALECTS, LINKS)
    fittings = zip(cycle(POINTS), cycle(SIGNALS), cycle((None, None, None, None, "200ms")))
    return [
        cabinet(folder / f"{link}-{dialect}-{n}", link, dialect, point, signal, dead_man=dead_man)
        for (n, dialect, link), (point, signal, dead_man) in zip(meetings, fittings, strict=False)
    ]
