"""Types that a user might write, which join the features in ways that no shipped type does."""

import yaml

from tests.sites import element

_THREE = {
    "red": {"proof": "red"},
    "yellow": {"coil": "yellow", "proof": "yellow"},
    "green": {"coil": "green", "proof": "green"},
}
_STOP = {"stop": {"code": 1, "lamps": ["red"]}}


def _aspects(**lamps):
    """Each falls back to the one before."""
    before = ["stop", *lamps]
    return _STOP | {
        name: {"code": n + 2, "lamps": lit.split(", "), "fallback": before[n]}
        for n, (name, lit) in enumerate(lamps.items())
    }


def _shows(*names, **keys):
    return {x: {"code": n, "coil": x, "proof": x, **keys} for n, x in enumerate(names, 1)}


TYPES = {
    "flasher": (
        {
            "lamps": {name: {**keys, "main": "main"} for name, keys in _THREE.items()},
            "flasher": {"coil": "flasher"},
            "aspects": _aspects(
                caution="yellow",
                slow="yellow, flashing green",
                prepare="flashing green",
                proceed="green",
            ),
            "flash_lit": "800ms",
            "flash_dark": "300ms",
        },
        "yellow green flasher",
        "red yellow green main",
    ),
    "isolated": (
        {
            "lamps": _THREE,
            "isolator": {"coil": "ISR", "up": "ISR"},
            "aspects": _aspects(caution="yellow", prepare="flashing green", proceed="green"),
            "indicators": {"route": {"byte": 47, "prove_first": True, "shows": _shows("a", "b")}},
        },
        "yellow green ISR a b",
        "red yellow green ISR a b",
    ),
    "shared": (
        {
            "proof": "ECR",
            "isolator": {"coil": "ISR", "up": "ISR"},
            "lamps": {"red": {}, **{x: {"coil": x, "up": x} for x in ("yellow", "green")}},
            "aspects": _aspects(caution="yellow", reduce="yellow, green", proceed="green"),
        },
        "yellow green ISR",
        "ECR yellow green ISR",
    ),
    "subsidiary": (
        {
            "lamps": {
                **_THREE,
                "red": {"proof": "red", "cut_by": ["yellow", "green"]},
                "white": {"coil": "white", "proof": "white"},
            },
            "aspects": _aspects(shunt="red, white", caution="yellow", proceed="green"),
            "indicators": {
                "track": {"byte": 47, "prove_first": False, "shows": _shows("a", "b", main="main")}
            },
        },
        "yellow green white a b",
        "red yellow green white a b main",
    ),
}


def own(folder, name, outputs=""):
    """The keys of a signal, whose type is written into the folder of its cabinet."""
    keys, own_outputs, inputs = TYPES[name]
    file = f"{name}.yaml"
    folder.mkdir(parents=True, exist_ok=True)
    (folder / file).write_text(yaml.safe_dump({"version": 1, **keys}, sort_keys=False))
    signal = element(file, f"{own_outputs} {outputs}", inputs)
    del signal["normal_is"]
    return signal
