"""A cabinet for every link type in every dialect, which between them have every kind of element."""

from itertools import cycle, product

from tests.sites import (
    CHANNELS,
    element,
    generic_io,
    rasta,
    site,
    train_detection,
    with_indications,
)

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
    element("four-wire"),
    element("high-speed-5", normal_is="left"),
    element("uk-nwr", normal_is="left"),
    element("hand-point"),
    element("high-speed-5", cut_off="individual"),
    element("four-wire", normal_is="left", break_delay="10ms"),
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
    with_indications("de-ks"),
    with_indications("uk-four-aspect"),
    element("kr-home"),
    element("shunt"),
    _dark("de-ks"),
    _dark("uk-four-aspect"),
    _dark("kr-home"),
    element("de-ks", break_delay="10ms"),
)
SECTIONS = train_detection({"T1": "relay back power", "T2": "relay"})
COUNTERS = train_detection({"A1": "relay back reset reset_back resettable", "A2": "relay reset"})
SECTION_KINDS = (
    *(SECTIONS, COUNTERS),
    *({**each, "debounce": x} for x in ("180ms", "60ms") for each in (SECTIONS, COUNTERS)),
)
PANEL = generic_io(
    outputs=[
        {"name": "release", "antivalent": "plant/locked", "monitor": ["plant/r.up", "plant/l.up"]},
        {"name": "warning", "flash": "1s"},
    ],
    inputs=[{"name": "key", "antivalent": "plant/key.out"}, {"name": "gate", "on_delay": "300ms"}],
)
ORDINARY = {"W1": POINTS[0], "S1": SIGNALS[0], "TDS": SECTIONS, "IO": PANEL}


def cabinet(folder, link="rasta-udp", dialect="bl4", elements=None, **more):
    folder.mkdir(parents=True, exist_ok=True)
    elements = elements or ORDINARY
    if dialect == "swapped":  # its peer wants a checksum
        elements = {name: {**keys, "checksum": "01"} for name, keys in elements.items()}
    return site(folder, {"ixl": {**LINKS[link], "dialect": dialect}}, **elements, **more)


def cabinets(folder, rounds):
    """In each round every link meets every dialect, with two other elements.

    They are a point and a signal, and in every fourth round train detection and generic I/O, which
    the swapped dialect does not have.
    """
    points, signals, sections = cycle(POINTS), cycle(SIGNALS), cycle(SECTION_KINDS)
    dead_men = cycle((None, None, None, None, "200ms"))
    paths = []
    for n, dialect, link in product(range(rounds), DIALECTS, LINKS):
        if n % 4 == 1 and dialect != "swapped":
            elements = {"TDS": next(sections), "IO": PANEL}
        else:
            elements = {"W1": next(points), "S1": next(signals)}
        place = folder / f"{link}-{dialect}-{n}"
        paths.append(cabinet(place, link, dialect, elements, dead_man=next(dead_men)))
    return paths
