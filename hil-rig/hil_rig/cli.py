"""The `hil-rig` command's arguments. What each command does is in `commands/`."""

import shlex
import signal
import sys
from collections.abc import Sequence
from pathlib import Path

from gateway.commands.dispatch import Commands, typed
from gateway.commands.exits import FAILED, INTERRUPTED
from gateway.reading import values
from gateway.times import MS, SECOND
from hil_rig.bench.harness import BenchError

_JOBS = typed(values.between(values.integer, 1, 32))
_SEEDS = typed(values.between(values.integer, 1, 10_000_000))
_SEED = typed(values.between(values.integer, 0, 2**63))
_PROCESSES = "how many processes share the work (default: one for each core)"


def main(argv: Sequence[str] | None = None) -> int:
    # SIGTERM must unwind as Ctrl-C does, or the daemon would outlive its bench.
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        status = _commands().run(argv)
    except BenchError as error:
        print(f"\nFAILED: {error}", file=sys.stderr)
        return FAILED
    finally:
        signal.signal(signal.SIGTERM, before)
    if status == INTERRUPTED:
        print("\nInterrupted.", file=sys.stderr)
    return status


def _commands() -> Commands:
    commands = Commands("hil-rig", "The test bench of fieldgate.", "hil_rig.commands")
    commands.add(
        "demo",
        "Run the real daemon against a simulated plant and interlocking, and check what it does.",
        config=False,
    )

    add = commands.add(
        "up",
        "Keep a simulated cabinet running with its page, and take a scenario's steps as typed.",
        config=False,
    ).add_argument
    add(
        "cabinet",
        nargs="?",
        default="north-throat",
        metavar="CONFIG",
        help="a cabinet's file, or the name of an example (default: %(default)s)",
    )

    add = commands.add(
        "run", "Run scenarios, or an acceptance run for each element of a cabinet.", config=False
    ).add_argument
    add(
        "paths",
        nargs="*",
        type=Path,
        metavar="SCENARIO",
        help="a scenario, a folder of them, or a cabinet's file to accept; "
        "the shipped scenarios if none is given",
    )
    add(
        "--bench",
        default="simulated",
        help="simulated (default), daemon, or the path of a physical bench's file",
    )
    add("--junit", type=Path, metavar="FILE", help="write the results as JUnit XML")
    add("--html", type=Path, metavar="FILE", help="write a report with timing diagrams")
    add(
        "--vcd",
        type=Path,
        metavar="DIR",
        help="write each scenario's trace for PulseView or GTKWave",
    )
    add(
        "--jobs",
        type=_JOBS,
        metavar="N",
        help="how many daemons run at once (default: two for each core, at most 8)",
    )
    add(
        "--slack",
        type=typed(values.duration),
        metavar="TIME",
        help="added to every `within` (default: none when simulated, 500ms in real time)",
    )

    add = commands.add(
        "replay",
        "Print a recorded span as a scenario, and say whether it runs to the same outcome.",
    ).add_argument
    add("--since", required=True, metavar="TIME", help="as for fieldgate log")
    add("--until", metavar="TIME", help="the end of the recording by default")
    add("--element", action="append", default=[], metavar="NAME", help="only this; may be repeated")

    check_wiring = commands.add(
        "check-wiring",
        "Find open, swapped and shorted wires between the rig and a gateway that is stopped.",
        config=False,
    )
    add = check_wiring.add_mutually_exclusive_group(required=True).add_argument
    add("--local", action="store_true", help="the gateway's devices are on this host too")
    add(
        "--via",
        type=typed(_words),
        metavar="COMMAND",
        help="starts the gateway's end, as in 'ssh HOST hil-rig gateway-end CONFIG'",
    )
    add = check_wiring.add_argument
    add("path", type=Path, metavar="BENCHFILE")
    add("--yes", action="store_true", help="confirm that no point machine or lamp is connected")
    add(
        "--within",
        type=typed(values.between(values.duration, 100 * MS, 60 * SECOND, "100ms and 60s")),
        default=2 * SECOND,
        metavar="TIME",
        help="how long a wire may take before it counts as open (default: 2s)",
    )

    commands.add(
        "gateway-end",
        "Lend the gateway's lines to `check-wiring --via`, while its daemon is stopped.",
    )

    add = commands.add(
        "explore",
        "Search every order of events in a cabinet's points and signals for a wrong-side outcome.",
    ).add_argument
    add(
        "--details", action="store_true", help="also say what the search simplifies, and why it may"
    )
    add("--jobs", type=_JOBS, metavar="N", help=_PROCESSES)

    add = commands.add(
        "faults", "Try every single fault of a cabinet's plant, and say what comes of each."
    ).add_argument
    add("--element", action="append", default=[], metavar="NAME", help="only this; may be repeated")
    add("--html", type=Path, metavar="FILE", help="write the table as a page that prints")
    add("--full", action="store_true", help="leave out no instant for a point with many machines")
    add("--jobs", type=_JOBS, metavar="N", help=_PROCESSES)

    add = commands.add(
        "storm", "Run the whole cabinet through seeded random commands, faults and stalls."
    ).add_argument
    add(
        "--seeds", type=_SEEDS, metavar="N", help="how many runs (default: 100, or one with --seed)"
    )
    add("--seed", type=_SEED, metavar="S", help="the first seed (default: 0)")
    add("--jobs", type=_JOBS, metavar="N", help=_PROCESSES)

    add = commands.add(
        "measure",
        "Measure the real daemon on this machine, beside a baseline, and hold it to its targets.",
        config=False,
    ).add_argument
    add(
        "figures",
        nargs="*",
        metavar="FIGURE",
        help="latency, rest, start, safe-state, scale, flood, cab-bus; all if none is named",
    )
    add(
        "--cycles",
        default="3000",
        metavar="N",
        help="cycles of the cab bus, at 200 ms each (default: %(default)s)",
    )
    return commands


def _words(command: str) -> list[str]:
    if not (words := shlex.split(command)):
        raise ValueError("the command is empty")
    return words
