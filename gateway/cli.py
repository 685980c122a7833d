"""The `fieldgate` command."""

import argparse
import sys
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from gateway.client.clear import ask_to_clear
from gateway.config.load import load
from gateway.config.problems import ConfigError
from gateway.config.values import integer
from gateway.config.wiring import wiring_table
from gateway.daemon import daemon
from gateway.daemon.errors import StartError
from gateway.daemon.safe_state import make_safe, outputs_of

FAILED = 1
BAD_INPUT = 2


def run(config: Path) -> int:
    """Serve the cabinet until SIGTERM or SIGINT."""
    return daemon.run(load(config))


def check(config: Path) -> int:
    """Check the configuration without touching hardware, and print the wiring table."""
    settings = load(config)
    print(wiring_table(settings), flush=True)
    for warning in settings.warnings:
        print(warning, file=sys.stderr)
    return 0


def safe_state(config: Path) -> int:
    """Drive every output off, for use after a crash."""
    status = 0
    for safe, text in make_safe(outputs_of(config, partial(print, file=sys.stderr))):
        print(text, file=sys.stdout if safe else sys.stderr)
        status = status if safe else FAILED
    return status


def clear(config: Path, block: int) -> int:
    """Lift the closure of a block whose rail is sound again. It clears no signal."""
    if refusal := ask_to_clear(config, block):
        print(f"block {block} was not cleared: {refusal}", file=sys.stderr)
        return FAILED
    print(f"block {block} is open; its signals stay at stop until the interlocking clears them")
    return 0


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="fieldgate", description="Work the relays of a trackside cabinet for an interlocking."
    )
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for action in (run, check, safe_state, clear):
        name = action.__name__.replace("_", "-")
        command = commands.add_parser(name, help=action.__doc__, description=action.__doc__)
        command.add_argument("config", type=Path, metavar="CONFIG", help="the cabinet's YAML file")
        command.set_defaults(action=action)
    commands.choices["clear"].add_argument("block", type=integer, metavar="BLOCK", help="its id")
    arguments = vars(parser.parse_args(argv))
    try:
        status: int = arguments.pop("action")(**arguments)
    except ConfigError as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    except StartError as error:
        print(error, file=sys.stderr)
        return FAILED
    return status
