"""The shipped signals, and heads that combine their features as no shipped type does."""

import tempfile
from functools import cache
from pathlib import Path

import yaml

from gateway.config.load import load
from tests.sites import ETC, element, site


def _isolated(kind):
    kind["isolator"] = {"coil": "ISR", "up": "ISR"}


def _with_flasher(kind):
    kind["flasher"] = {"coil": "flasher"}


def _own_proofs(kind):
    del kind["proof"]
    for name, lamp in kind["lamps"].items():
        lamp["proof"] = name


def _checked(kind):
    for name, lamp in kind["lamps"].items():
        lamp |= {"back": f"{name}_back", "main": f"{name}_main"}
        lamp |= {"up": f"{name}_relay"} if "coil" in lamp else {}


def _with_call_on(kind):
    shows = {"lit": {"code": 1, "coil": "call_on", "proof": "call_on"}}
    kind["indicators"] = {"call-on": {"byte": 44, "with": ["stop"], "prove_first": False}}
    kind["indicators"]["call-on"]["shows"] = shows


_KS = "speed_40 speed_60 ahead_40 ahead_60"
_UK = "junction_1 junction_2"
_CHECKED = (
    "red_back yellow_back green_back red_main yellow_main green_main yellow_relay green_relay"
)
# The shipped type, a change to its file, and the further outputs and inputs.
_VARIANTS = {
    "de-ks": ("de-ks", None, _KS, _KS),
    "de-ks isolator": ("de-ks", _isolated, f"{_KS} ISR", f"{_KS} ISR"),
    "de-ks dark night": ("de-ks", None, f"{_KS} dark night", f"{_KS} night"),
    "de-ks flasher": ("de-ks", _with_flasher, f"{_KS} flasher", _KS),
    "de-ks checked": ("de-ks", _checked, "", _CHECKED),
    "uk": ("uk-four-aspect", None, _UK, _UK),
    "uk isolator": ("uk-four-aspect", _isolated, f"{_UK} ISR", f"{_UK} ISR"),
    "uk dark night": ("uk-four-aspect", None, f"{_UK} dark night", f"{_UK} night"),
    "kr-home": ("kr-home", None, "", ""),
    "kr-home dark": ("kr-home", None, "dark", ""),
    "shunt": ("shunt", None, "", ""),
    "shunt dark call-on": ("shunt", _with_call_on, "dark call_on", "call_on"),
    "uk own proofs": ("uk-four-aspect", _own_proofs, "", "red yellow yellow2 green"),
}
NAMES = list(_VARIANTS)


def keys(name, folder, **more):
    """Of the signal in a cabinet's file. Its type file, if it needs one, goes into `folder`."""
    shipped, change, outputs, inputs = _VARIANTS[name]
    signal = element(shipped, **more)
    signal["outputs"] += f" {outputs}"
    signal["inputs"] += f" {inputs}"
    if change is _own_proofs:
        signal["inputs"] = signal["inputs"].replace("ECR", "")
    if change:
        kind = yaml.safe_load((ETC / "signals" / f"{shipped}.yaml").read_text())
        change(kind)
        (Path(folder) / "changed.yaml").write_text(yaml.safe_dump(kind, sort_keys=False))
        signal["type"] = "./changed.yaml"
    return signal


@cache
def design(name, **more):
    with tempfile.TemporaryDirectory() as folder:
        return load(site(folder, X=keys(name, folder, **more))).elements["X"].design
