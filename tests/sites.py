"""Cabinet files for tests, wired element by element to one wire device."""

import tempfile
from pathlib import Path

import yaml

from gateway.config.load import load
from gateway.reading.shipped import ETC

_DUMPER = yaml.CSafeDumper if yaml.__with_libyaml__ else yaml.SafeDumper


def _paired(fronts):
    return " ".join(f"{name} {name}_back" for name in fronts.split())


def _checked(lamps):
    relays = " ".join(f"{name}_relay" for name in lamps.split())
    return f"{lamps} ISR", f"{_paired(f'red {lamps}')} {relays} ISR"


def _of_five(wires):
    return " ".join(f"{at}{x}" for at in ("p1", "p2", "p3", "f1", "f2") for x in wires.split())


_HOME = "call_on route_left route_centre route_right"
CONVENTIONAL = "WR_N WR_R WLR", "WR_N WR_R WLR NKR RKR"
CHANNELS = {
    "ns": CONVENTIONAL,
    "ns-am": CONVENTIONAL,
    "mj81-separate": ("WR_N WR_R WLR MCR", "WR_N WR_R WLR MCR NKR RKR"),
    "mj81-parallel": ("WR_N WR_R WLR pMCR fMCR", "WR_N WR_R WLR pMCR fMCR pNKR pRKR fNKR fRKR"),
    "three-aspect": ("yellow green", "red yellow green"),
    "four-aspect": ("yellow green", "red yellow green"),
    "five-aspect": ("yellow yellow2 green", "red yellow yellow2 green"),
    "ns-checked": ("WR_N WR_R WLR ISR", f"WR_N WR_R WLR ISR {_paired('NKR RKR')}"),
    "mj81-checked": (
        "WR_N WR_R WLR ISR pMCR fMCR",
        f"WR_N WR_R WLR ISR pMCR fMCR {_paired('pNKR pRKR fNKR fRKR')}",
    ),
    "three-aspect-checked": _checked("yellow green"),
    "four-aspect-checked": _checked("yellow green"),
    "five-aspect-checked": _checked("yellow yellow2 green"),
    "four-wire": ("to_normal to_reverse", "to_normal to_reverse NKR RKR intact"),
    "uk-nwr": ("NWR RWR WIR", "NWR RWR WIR NWKR RWKR"),
    "high-speed-5": (
        f"WR_N WR_R WLR {_of_five('MCR')}",
        f"WR_N WR_R WLR {_of_five('MCR NKR RKR')}",
    ),
    "hand-point": ("", "NKR RKR"),
    "de-ks": ("yellow green", "red yellow green"),
    "uk-four-aspect": (
        "yellow yellow2 green flasher",
        "ECR yellow_relay yellow2_relay green_relay",
    ),
    "kr-home": (
        f"yellow yellow2 green {_HOME}",
        f"red yellow yellow2 green red_main yellow_main yellow2_main green_main {_HOME}",
    ),
    "shunt": ("white", "white red pivot"),
}
INDICATIONS = {
    "de-ks": " ".join(f"{x}_{speed}" for x in ("speed", "ahead") for speed in (40, 60, 80, 100)),
    "uk-four-aspect": " ".join(f"junction_{n}" for n in range(1, 7)),
}
"""Those that are optional. Each is an output and an input."""
POINT_TYPES = {path.stem for path in (ETC / "points").glob("*.yaml")}


def element(kind, outputs=None, inputs=None, **keys):
    """The keys of a point or signal. Channels are those of the shipped type unless given."""
    point = kind in POINT_TYPES if kind in CHANNELS else not kind.endswith("aspect")
    return {
        "type": kind,
        "link": "ixl",
        **({"normal_is": "right"} if point else {}),
        "outputs": outputs or CHANNELS[kind][0],
        "inputs": inputs or CHANNELS[kind][1],
        **keys,
    }


def with_indications(kind, indications=None, **keys):
    """A shipped signal with these of its optional indications, or with all."""
    more = indications or INDICATIONS[kind]
    return element(kind, *(f"{wires} {more}" for wires in CHANNELS[kind]), **keys)


def generic_io(outputs=(), inputs=(), **keys):
    """Each channel is a name, or its keys. Its wire is the line of that name unless given."""
    sides = {}
    for side, channels in ("outputs", outputs), ("inputs", inputs):
        given = ({"name": each} if isinstance(each, str) else each for each in channels)
        sides[side] = {n: {"wire": f"plant/{x['name']}", **x} for n, x in enumerate(given, 1)}
    return {"link": "ixl", **sides, **keys}


def train_detection(sections, **keys):
    """`sections` gives the contacts of each, such as "relay back"; with none it has no relay."""
    wired = {
        name: {key: f"plant/{name}.{key}" for key in contacts.split()} or {"relay": "none"}
        for name, contacts in sections.items()
    }
    return {"link": "ixl", "sections": wired, **keys}


def rasta(port=8888, channels=1, **keys):
    return {
        "type": "rasta",
        "interlocking": "IXL",
        "local_id": 0x61,
        "remote_id": 0x60,
        "channels": [
            {"local": f"127.0.0.1:{port + n}", "remote": f"127.0.0.1:{port + 1000 + n}"}
            for n in range(channels)
        ],
        **keys,
    }


def site(folder, links=None, cab_bus=None, dead_man=None, broken_rail=None, **elements):
    """Write a cabinet file. Each channel is the line ELEMENT.CHANNEL of the device `plant`."""
    document = {
        "version": 1,
        "cabinet": "test",
        "io": {"plant": {"driver": "wire", "socket": "plant.sock"}},
        "links": links or {"ixl": rasta()},
        **({"cab_bus": {"port": "tty", **cab_bus}} if cab_bus else {}),
        **({"dead_man": {"output": "plant/alive", "period": dead_man}} if dead_man else {}),
        **({"broken_rail": broken_rail} if broken_rail else {}),
    }
    for name, keys in elements.items():
        if "type" not in keys:
            section = "train_detection" if "sections" in keys else "generic_io"
            document.setdefault(section, {})[name] = keys
            continue
        wiring = {
            side: {channel: f"plant/{name}.{channel}" for channel in keys[side].split()}
            for side in ("outputs", "inputs")
        }
        section = "points" if "normal_is" in keys else "signals"
        document.setdefault(section, {})[name] = {**keys, **wiring}
    path = Path(folder) / "cabinet.yaml"
    path.write_text(yaml.dump(document, Dumper=_DUMPER, sort_keys=False))
    return path


def design(kind, *wiring, **keys):
    with tempfile.TemporaryDirectory() as folder:
        return load(site(folder, X=element(kind, *wiring, **keys))).elements["X"].design
