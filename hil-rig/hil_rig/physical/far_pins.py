"""The rig's hold on the gateway's lines, through a command that starts `gateway-end`."""

import json
import os
import subprocess
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from select import select

from gateway.daemon.local.json_socket import Message
from gateway.settings.cabinet import CabinetSettings, Channel
from gateway.times import SECOND, spoken
from hil_rig.bench.harness import BenchError
from hil_rig.physical.gateway_end import VERSION, Messages, greeting

STARTING = 120 * SECOND
"""Time enough to type a password."""
ANSWERING = 10 * SECOND
_FAR = "the gateway's end"


class FarPins:
    def __init__(self, command: Sequence[str]) -> None:
        try:
            self._child = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0
            )
        except OSError as error:
            raise BenchError(f"cannot start {command[0]}: {error.strerror}") from error
        assert self._child.stdin
        assert self._child.stdout
        self._requests = self._child.stdin
        self.answers = Messages(self._child.stdout.fileno(), _FAR)

    def meet(self, cabinet: CabinetSettings) -> None:
        """Wait until that end has its lines. Raises `BenchError` unless they are this cabinet's."""
        said = self._next(STARTING, lambda: select([self.answers.descriptor], [], [], 1))
        theirs, ours = said.get("lines"), greeting(cabinet)["lines"]
        if said.get("version") != VERSION or not isinstance(theirs, dict):
            raise BenchError(f"{_FAR} is of another release; install the same one at both ends")
        for name in ours | theirs:
            if ours.get(name) != theirs.get(name):
                raise BenchError(
                    f"the two copies of the cabinet's file differ: {name} is "
                    f"{theirs.get(name, 'missing')} on the gateway, "
                    f"and {ours.get(name, 'missing')} on the rig"
                )

    def exchange(self, output: Channel | None, meanwhile: Callable[[], object]) -> list[str]:
        """Have only this output on, and learn which inputs are made."""
        request = json.dumps({"on": output and str(output)}).encode() + b"\n"
        with suppress(BrokenPipeError):  # its last word says why
            os.write(self._requests.fileno(), request)
        made = self._next(ANSWERING, meanwhile).get("made")
        if not isinstance(made, list):
            raise BenchError(f"{_FAR} did not tell of its inputs")
        return made

    def close(self) -> None:
        """At the end of its stdin, that end turns its outputs off."""
        self._requests.close()
        with self._child:
            for harder in self._child.terminate, self._child.kill:
                with suppress(subprocess.TimeoutExpired):
                    self._child.wait(ANSWERING / SECOND)
                harder()

    def _next(self, within: int, meanwhile: Callable[[], object]) -> Message:
        deadline = time.monotonic_ns() + within
        try:
            while (message := self.answers.take()) is None:
                if time.monotonic_ns() > deadline:
                    raise BenchError(f"{_FAR} gave no answer in {spoken(within)}")
                meanwhile()
        except EOFError:
            self.close()
            raise BenchError(f"{_FAR} ended with status {self._child.returncode}") from None
        if "error" in message:
            raise BenchError(str(message["error"]))
        return message
