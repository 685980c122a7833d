"""A command line whose commands are modules, each imported only when it is run."""

import errno
import os
import sys
from argparse import ArgumentParser, ArgumentTypeError, HelpFormatter
from collections.abc import Callable, Sequence
from functools import partial
from importlib import import_module
from io import TextIOWrapper
from pathlib import Path
from typing import TypeVar

from gateway.commands.exits import BAD_INPUT, FAILED, INTERRUPTED
from gateway.problems import ConfigError

T = TypeVar("T")
# Until there may be something to print, since argparse imports much to find the terminal's width.
_UNSIZED = partial(HelpFormatter, width=80)
_UNWRITTEN = (errno.EPIPE, errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


class Commands:
    """`safe-state` is the function `main` of `safe_state.py` in `package`.

    It takes the arguments by name and returns the exit status. It may raise `ConfigError`, or
    `ArgumentTypeError` for an argument that only it can check.
    """

    def __init__(self, program: str, description: str, package: str) -> None:
        self._package = package
        self._parser = ArgumentParser(program, description=description, formatter_class=_UNSIZED)
        self._each = self._parser.add_subparsers(required=True, dest="command", metavar="COMMAND")

    def add(self, name: str, does: str, *, config: bool = True) -> ArgumentParser:
        added = self._each.add_parser(name, help=does, description=does, formatter_class=_UNSIZED)
        if config:
            added.add_argument("config", type=Path, metavar="CONFIG", help="the cabinet's file")
        return added

    def run(self, argv: Sequence[str] | None) -> int:
        for parser in self._parser, *self._each.choices.values():
            parser.formatter_class = HelpFormatter
        arguments = vars(self._parser.parse_args(argv))
        name = arguments.pop("command")
        try:
            command = import_module(f"{self._package}.{name.replace('-', '_')}")
            return _printing(lambda: command.main(**arguments))
        except ArgumentTypeError as error:
            self._each.choices[name].error(str(error))
        except ConfigError as error:
            print(error, file=sys.stderr)
            return BAD_INPUT
        except KeyboardInterrupt:
            return INTERRUPTED


def typed(convert: Callable[[str], T]) -> Callable[[str], T]:
    """As an argument's `type`. Left to itself, argparse hides the cause of a `ValueError`."""

    def read(text: str) -> T:
        try:
            return convert(text)
        except ValueError as error:
            raise ArgumentTypeError(error) from error

    return read


def _printing(command: Callable[[], int]) -> int:
    """The command's exit status, or `FAILED` if what it printed could not be written.

    Standard output may be full, closed, or in a locale with few letters.
    """
    if isinstance(sys.stdout, TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        status = command()
        print(end="", flush=True)
    except OSError as error:
        if error.filename or error.errno not in _UNWRITTEN:
            raise
        if error.errno != errno.EPIPE:  # which only says that a reader such as `head` is done
            print(f"cannot write the output: {error.strerror}", file=sys.stderr)
        # Python would flush once more at its exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return FAILED
    return status
