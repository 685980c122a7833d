"""The `hil-rig` command."""

import argparse
import signal
import sys
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from gateway.config.problems import ConfigError
from hil_rig.bench.daemon import DaemonBench
from hil_rig.bench.harness import BenchError
from hil_rig.bench.scratch import relocate
from hil_rig.demo import CABINET, Tour

FAILED = 1
BAD_INPUT = 2
INTERRUPTED = 128 + signal.SIGINT


def demo() -> int:
    """Run the real daemon against a simulated plant and interlocking, and check what it does."""
    print(f"fieldgate runs {CABINET.name}. The relays, machines and interlocking are simulated.")
    print("'>' is a command over SCI; 'ok' is an outcome that was checked.", flush=True)
    with (
        TemporaryDirectory(prefix="hil-rig-") as folder,
        DaemonBench(relocate(CABINET, Path(folder))) as bench,
    ):
        tour = Tour(bench)
        tour.run()
        tour.check("the daemon has exited with status 0", bench.process.returncode == 0)
    print(f"\nAll {tour.checks} checks held.")
    return 0


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="hil-rig", description="The test bench of fieldgate.")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    command = commands.add_parser("demo", help=demo.__doc__, description=demo.__doc__)
    command.set_defaults(action=demo)
    arguments = vars(parser.parse_args(argv))
    # SIGTERM must unwind as Ctrl-C does, or the daemon would outlive its bench.
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        status: int = arguments.pop("action")(**arguments)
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
