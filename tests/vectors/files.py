"""The vectors beside this file, and the capture that a checkout may have beside it."""

import json
from pathlib import Path

_HERE = Path(__file__).resolve().parent
CAPTURE = _HERE.parents[2] / "shared" / "vectors" / "rasta_from_standard.pcapng"


def vectors(name):
    return json.loads((_HERE / f"{name}.json").read_bytes())
