"""The `hil-rig` command."""

import argparse
import signal
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from gateway.commands.exits import INTERRUPTED
from gateway.commands.output import printing
from gateway.config.load import load
from gateway.config.problems import ConfigError
from hil_rig import demo, up
from hil_rig.bench.harness import BenchError
from hil_rig.exits import BAD_INPUT, FAILED
from hil_rig.explore.cabinet import explore_cabinet
from hil_rig.measure.figures import FEWEST_CYCLES, FIGURES, MOST_CYCLES, Run
from hil_rig.physical import wiring_check
from hil_rig.physical.gateway_end import gateway_end
from hil_rig.replay import command as replay
from hil_rig.scenario import command as run


def explore(config: Path) -> int:
    """Search every order of events in a cabinet's points and signals for a wrong-side outcome."""
    tally = explore_cabinet(
        load(config), lambda text: print(text, flush=True), _progress("explore")
    )
    if tally.violated:
        return FAILED
    return BAD_INPUT if tally.refused or not tally.safe else 0


def measure(figures: Sequence[str], cycles: int) -> int:
    """Measure the real daemon on this machine, beside a baseline, and hold it to its targets."""
    missed = False
    for name in dict.fromkeys(figures or FIGURES):
        with TemporaryDirectory(prefix="hil-rig-") as folder:
            report = FIGURES[name](Run(Path(folder), _progress(name), cycles))
        print(report, end="\n\n", flush=True)
        missed |= report.missed
    return FAILED if missed else 0


def _progress(figure: str) -> Callable[[str], None]:
    last = None

    def tell(text: str) -> None:
        nonlocal last
        if text != last:
            print(f"{figure}: {text}", file=sys.stderr, flush=True)
        last = text

    return tell


def _figure(text: str) -> str:
    if text not in FIGURES:
        raise argparse.ArgumentTypeError(f"there is no figure {text!r}, only {', '.join(FIGURES)}")
    return text


def _cycles(text: str) -> int:
    if not (text.isdecimal() and FEWEST_CYCLES <= int(text) <= MOST_CYCLES):
        raise argparse.ArgumentTypeError(f"give a number from {FEWEST_CYCLES} to {MOST_CYCLES}")
    return int(text)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="hil-rig", description="The test bench of fieldgate.")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, action in (
        ("demo", demo.demo),
        ("up", up.up),
        ("run", run.run),
        ("replay", replay.replay),
        ("check-wiring", wiring_check.check_wiring),
        ("gateway-end", gateway_end),
    ):
        command = commands.add_parser(name, help=action.__doc__, description=action.__doc__)
        command.set_defaults(action=action)
    run.add_arguments(commands.choices["run"])
    up.add_arguments(commands.choices["up"])
    replay.add_arguments(commands.choices["replay"])
    wiring_check.add_arguments(commands.choices["check-wiring"])
    commands.choices["gateway-end"].add_argument("config", type=Path, metavar="CONFIG")
    command = commands.add_parser("explore", help=explore.__doc__, description=explore.__doc__)
    command.set_defaults(action=explore)
    command.add_argument("config", type=Path, metavar="CONFIG", help="the cabinet's file")
    command = commands.add_parser("measure", help=measure.__doc__, description=measure.__doc__)
    command.set_defaults(action=measure)
    command.add_argument(
        "figures",
        nargs="*",
        type=_figure,
        metavar="FIGURE",
        help=f"{', '.join(FIGURES)}; all of them if none is named",
    )
    command.add_argument(
        "--cycles",
        type=_cycles,
        default=3000,
        metavar="N",
        help="cycles of the cab bus, at 200 ms each (default: %(default)s)",
    )
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    # SIGTERM must unwind as Ctrl-C does, or the daemon would outlive its bench.
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        arguments = vars(_parser().parse_args(argv))  # it reads a bench file
        status = printing(lambda: arguments.pop("action")(**arguments))
    except ConfigError as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    except BenchError as error:
        print(f"\nFAILED: {error}", file=sys.stderr)
        return FAILED
    except KeyboardInterrupt:
        print("\nInterrupted.", file=sys.stderr)
        return INTERRUPTED
    finally:
        signal.signal(signal.SIGTERM, before)
    return status
