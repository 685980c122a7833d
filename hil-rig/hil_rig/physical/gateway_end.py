"""The gateway's end of a wiring check: its lines, worked over stdin and stdout with no daemon.

The format is our own, one JSON object a line. This end begins with `greeting`. Each request
`{"on": CHANNEL or null}` names the one output to be on, and is answered by `{"made": [CHANNEL]}`.
`{"error": CAUSE}` is a last word.
"""

import errno
import json
import os
import socket
import sys
import time
from asyncio import AbstractEventLoop
from contextlib import ExitStack, closing, suppress
from select import select

from gateway.daemon.errors import InUse, StartError
from gateway.daemon.local.json_socket import LocalSocket, Message
from gateway.daemon.loop import new_loop
from gateway.problems import quoted
from gateway.settings.cabinet import CabinetSettings, Channel
from gateway.settings.links import Dial, UdpBearer
from gateway.state.outputs import FEED_SOCKET
from gateway.times import MS, SECOND, spoken
from hil_rig.bench.harness import BenchError
from hil_rig.physical.bench_file import lines_of
from hil_rig.physical.pins import Pins

VERSION = 1
SILENCE = 5 * SECOND
"""How long an output stays on with no word from the rig."""
MAX_LINE = 1 << 20
_STOP_IT = "only the interlocking may command it, so stop it for the check"


def lend_lines(cabinet: CabinetSettings) -> bool:
    """Serve the rig until stdin ends. False if that broke off, and the rig was told why."""
    try:
        with closing(new_loop()) as loop, ExitStack() as held:
            _keep_daemon_out(cabinet, loop, held)
            pins = held.enter_context(closing(Pins("the gateway", cabinet.devices, loop)))
            pins.open()
            with suppress(EOFError):
                _serve(cabinet, pins)
    except BenchError as error:
        _say({"error": str(error)})
        return False
    return True


def greeting(cabinet: CabinetSettings) -> Message:
    """Tells of every line, so that the rig can see that both ends read the same cabinet."""
    lines = {}
    for output in True, False:
        uses = lines_of(cabinet, output=output)
        for device in cabinet.devices.values():
            for line in device.outputs if output else device.inputs:
                channel = Channel(device.name, line.name)
                lines[uses[channel]] = f"{channel}{', active low' * line.active_low}"
    return {"version": VERSION, "lines": lines}


class Messages:
    """Those that come on a pipe, without waiting for any."""

    def __init__(self, descriptor: int, sender: str) -> None:
        self.descriptor = descriptor
        self._sender = sender
        self._unread = b""

    def take(self) -> Message | None:
        """Raises `EOFError` at the end, and `BenchError` at anything that is no message."""
        if b"\n" not in self._unread and select([self.descriptor], [], [], 0)[0]:
            if not (data := os.read(self.descriptor, 65536)):
                raise EOFError
            self._unread += data
        if b"\n" not in self._unread and len(self._unread) <= MAX_LINE:
            return None
        line, _, self._unread = self._unread.partition(b"\n")
        with suppress(ValueError, RecursionError):
            if isinstance(message := json.loads(line), dict):
                return message
        said = quoted(line.decode(errors="replace"))
        raise BenchError(f"{self._sender} sent {said}, which is no part of a wiring check")


def _serve(cabinet: CabinetSettings, pins: Pins) -> None:
    outputs = {str(channel): channel for channel in lines_of(cabinet, output=True)}
    requests = Messages(sys.stdin.fileno(), "the rig")
    pins.wake_on(requests.descriptor)
    _say(greeting(cabinet))
    chosen: Channel | None = None
    on: set[Channel] = set()
    asked = time.monotonic_ns()
    while True:
        pins.turn(5 * MS)
        now = time.monotonic_ns()
        if (request := requests.take()) is not None:
            name = request.get("on", "")
            if name is not None and str(name) not in outputs:
                raise BenchError(f"{cabinet.name} has no output {quoted(str(name))}")
            chosen, asked = outputs.get(str(name)), now
            _say({"made": [str(channel) for channel, made in pins.levels.items() if made]})
        elif chosen and now - asked > SILENCE:
            raise BenchError(f"the rig was silent for {spoken(SILENCE)}, with {chosen} on")
        wanted = {chosen} if chosen else set()
        # Behind a watchdog relay, no coil picks unless the dead-man beats.
        if chosen and (beat := cabinet.dead_man) and 2 * (now % beat.period) < beat.period:
            wanted.add(beat.output)
        for channel in *(on - wanted), *(wanted - on):
            pins.write(channel, channel in wanted)
        on = wanted


def _say(message: Message) -> None:
    # If the rig has gone, the end of stdin follows.
    with suppress(BrokenPipeError), open(sys.stdout.fileno(), "w", closefd=False) as out:
        print(json.dumps(message), file=out)


def _keep_daemon_out(cabinet: CabinetSettings, loop: AbstractEventLoop, held: ExitStack) -> None:
    """Take the sockets that a daemon takes before any line: then none runs, and none can start."""
    if os.path.isdir(cabinet.state):  # noqa: PTH112 - `Path` would raise at a closed parent
        busy = {"error": "it is stopped, and a wiring check has its lines"}
        path = cabinet.state / FEED_SOCKET
        try:
            # Open to all, or one that root's check left behind would lock the service out.
            held.callback(LocalSocket(path, loop, lambda: [busy], lambda *_: None, 0o666).close)
        except InUse as error:
            raise BenchError(f"the daemon of {cabinet.name} is running; {_STOP_IT}") from error
        except StartError as error:
            raise BenchError(f"cannot tell whether the daemon runs: {error}") from error
    # A daemon that was started from another copy of the file has another state folder.
    for local, datagrams in {
        (each.local, isinstance(each, UdpBearer))
        for bearers in cabinet.bearers.values()
        for each in bearers
        if not isinstance(each, Dial)
    }:
        try:
            if datagrams:
                held.enter_context(socket.socket(local.family, socket.SOCK_DGRAM)).bind(local)
            else:
                held.enter_context(socket.create_server(local, family=local.family))
        except OSError as error:
            if error.errno == errno.EADDRINUSE:
                raise BenchError(f"{local} is in use, as by a daemon; {_STOP_IT}") from error
