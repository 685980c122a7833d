"""`hil-rig check-wiring`."""

import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from gateway.commands.exits import BAD_INPUT, FAILED
from hil_rig.physical.bench_file import read_bench
from hil_rig.physical.wiring_check import find_faults

WARNING = """\
This energises each of the {count} wires to {cabinet} in turn, with no interlocking.
DISCONNECT EVERY REAL POINT MACHINE AND LAMP FIRST: a point could move, and a signal could clear."""


def main(path: Path, local: bool, via: Sequence[str], yes: bool, within: int) -> int:
    bench = read_bench(path)
    if not bench.wires:
        print(f"{bench.cabinet.name} has no inputs or outputs to check", file=sys.stderr)
        return BAD_INPUT
    print(WARNING.format(count=len(bench.wires), cabinet=bench.cabinet.name), file=sys.stderr)
    if not (yes or _confirmed()):
        return BAD_INPUT
    here = [sys.executable, "-m", "hil_rig", "gateway-end", str(bench.config.absolute())]
    found = find_faults(bench, here if local else via, within)
    tally = f"{len(found)} fault{'s' * (len(found) > 1)}" if found else "no fault"
    print("\n".join(["", *found, f"{tally} in {len(bench.wires)} wires"]))
    return FAILED if found else 0


def _confirmed() -> bool:
    if not (sys.stdin and sys.stdin.isatty()):
        print("Nothing was energised: there is no terminal to ask; give --yes.", file=sys.stderr)
        return False
    print("Type yes if they are disconnected: ", end="", file=sys.stderr, flush=True)
    with suppress(UnicodeError):
        if sys.stdin.readline().strip().lower() == "yes":
            return True
    print("Nothing was energised.", file=sys.stderr)
    return False
