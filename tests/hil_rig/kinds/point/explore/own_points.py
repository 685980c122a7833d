"""Point types such as a user might write, in any mix of the features."""

import tempfile
from pathlib import Path

import yaml

from gateway.config.load import load
from tests.sites import element, site


def own_point(
    machines,
    drive="coils",
    cuts="lock",
    *,
    checked=False,
    minor=(),
    trailed=(),
    direct=(),
    **keys,
):
    """The design. Machines count from 0: `minor` are not crucial, `direct` have no contactor."""
    inputs, outputs, kind = [], [], {"version": 1, "machines": {}, **keys}

    def proof(name):
        inputs.extend([name, f"{name}_back"][: 1 + checked])
        return {"all": [name, {"not": f"{name}_back"}]} if checked else name

    def relay(name):
        outputs.append(name)
        return {"coil": name, "up": proof(name)}

    if drive == "contactors":
        kind["direction"] = {"normal": relay("NWR"), "reverse": relay("RWR")}
    elif drive:
        coils = {"polarity": "WR"} if drive == "polarity" else {"normal": "WR_N", "reverse": "WR_R"}
        outputs.extend(coils.values())
        kind["control"] = {"coils": coils, "normal": proof("WR_N"), "reverse": proof("WR_R")}
    for cut in cuts.split() if drive else ():
        kind[cut] = relay({"lock": "WLR", "isolator": "ISR"}[cut])
    for n in range(machines):
        machine = {
            "normal": proof(f"NKR{n}"),
            "reverse": proof(f"RKR{n}"),
            "crucial": n not in minor,
        }
        if drive and n not in direct:
            machine["contactor"] = relay(f"MCR{n}")
        if n in trailed:
            inputs.append(f"intact{n}")
            machine["trailed"] = {"not": f"intact{n}"}
        kind["machines"][f"machine{n}"] = machine
    wires = {"outputs": " ".join(outputs), "inputs": " ".join(inputs)}
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "own.yaml").write_text(yaml.safe_dump(kind, sort_keys=False))
        cabinet = site(folder, X=element("ns") | wires | {"type": "own.yaml"})
        return load(cabinet).elements["X"].design
