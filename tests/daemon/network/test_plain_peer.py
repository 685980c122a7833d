"""The real daemon with an interlocking and a plant that share no code with it or with the bench."""

import signal
import socket
import subprocess
import sys
import time
import zlib
from contextlib import closing, suppress
from threading import Thread

import pytest

from hil_rig.bench.daemon.ports import free_port

CONFIG = """\
version: 1
cabinet: north-throat
io:
  plant: {driver: wire, socket: plant.sock}
links:
  ixl: {type: KIND, interlocking: IXL_NORTH, listen: "127.0.0.1:PORT", allow: [127.0.0.1]}
signals:
  S1:
    type: three-aspect
    link: ixl
    outputs: {yellow: plant/yellow, green: plant/green}
    inputs: {red: plant/red, yellow: plant/yellow, green: plant/green}
"""
PATIENCE = 20
TELEGRAM, POLL, ACK, NAK = b"\x01", b"\x05", b"\x06", b"\x15"
STOP, PROCEED = 0x01, 0x04


def telegram(kind, payload=b""):
    return bytes([0x30, kind, 0]) + b"IXL_NORTH".ljust(20, b"_") + b"S1".ljust(20, b"_") + payload


def aspect(code, national=bytes(9)):
    return telegram(0x01, bytes([code]) + b"\xff" * 7 + b"\x01" + national)


def wait_for(condition):
    ends = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < ends
        time.sleep(0.01)


class Framed:
    tail = 5

    def __init__(self, port, number=0):
        self.socket = socket.create_connection(("127.0.0.1", port), PATIENCE)
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.number, self.before, self.slowly = number, b"", False
        self._stream = self.socket.makefile("rb")

    @staticmethod
    def frame(number, body):
        code = zlib.crc32(body).to_bytes(4, "little")
        return bytes([2, len(body), 0, number]) + body + code + b"\x03"

    def close(self):
        self._stream.close()
        self.socket.close()

    def write(self, frame):
        data = self.before + frame
        for piece in [data[n : n + 1] for n in range(len(data))] if self.slowly else [data]:
            self.socket.sendall(piece)
            time.sleep(0.001 * self.slowly)

    def read(self):
        head = self._stream.read(4)
        if not head:
            raise ConnectionResetError("the gateway hung up")
        rest = self._stream.read(head[1] + self.tail)
        assert head + rest == self.frame(head[3], rest[: head[1]])
        return head[3], rest[: head[1]]

    def next_frame(self, message):
        return self.frame(self.number, message)

    def send(self, message):
        self.write(self.next_frame(message))
        self.number = (self.number + 1) % 256

    def receive(self):
        return self.read()[1]

    def expect(self, kind, payload=b""):
        while (message := self.receive())[1] != kind or not message[43:].startswith(payload):
            pass

    def start_up(self):
        self.send(telegram(0x24, b"\x01"))
        self.expect(0x25, b"\x02")
        self.send(telegram(0x21))
        self.expect(0x23)

    def show(self, code, national=bytes(9)):
        self.send(aspect(code, national))
        self.expect(0x03, bytes([code]))


class Ktcs(Framed):
    """It never repeats a frame, so one that the gateway holds back is missed."""

    tail = 3

    def __init__(self, port, number=0):
        super().__init__(port, number)
        self._inbox, self._last = [], None

    @staticmethod
    def frame(number, body):
        covered, code = bytes([len(body), 0, number]) + body, 0
        for byte in covered:
            code ^= byte
            for _ in range(8):
                code = code >> 1 ^ 0xA001 * (code & 1)
        return b"\x02" + covered + code.to_bytes(2, "little") + b"\x03"

    def next_frame(self, message):
        return self.frame(self.number, TELEGRAM + message)

    def send(self, message):
        number = self.number
        super().send(message)
        while self.serve() != (number, ACK):
            pass

    def receive(self):
        while not self._inbox:
            self.serve()
        return self._inbox.pop(0)

    def serve(self):
        number, body = self.read()
        if body[:1] in (TELEGRAM, POLL):
            self.write(self.frame(number, ACK))
            if body[:1] == TELEGRAM and number != self._last:
                self._inbox.append(body[1:])
            self._last = number
        return number, body


class Site:
    def __init__(self, kind, folder):
        self.kind, self.coils = kind, {}
        self.port = free_port()
        path, log = folder / "north.yaml", folder / "log"
        path.write_text(CONFIG.replace("KIND", kind).replace("PORT", str(self.port)))
        with socket.socket(socket.AF_UNIX) as plant, log.open("w") as errors:
            plant.bind(str(folder / "plant.sock"))
            plant.listen()
            plant.settimeout(3 * PATIENCE)
            command = [sys.executable, "-m", "gateway", "run", path]
            self.process = subprocess.Popen(command, stderr=errors)
            Thread(target=self._lamps, args=[plant.accept()[0]], daemon=True).start()
        wait_for(lambda: ": ready" in log.read_text())

    def close(self):
        self.process.terminate()
        self.process.wait(PATIENCE)

    def dial(self, number=0):
        return closing({"framed": Framed, "ktcs": Ktcs}[self.kind](self.port, number))

    def _lamps(self, wire):
        with wire, wire.makefile() as lines, suppress(OSError):
            wire.sendall(b"red=1\nyellow=0\ngreen=0\n")
            for line in lines:
                name, level = line.strip().split("=")
                self.coils[name] = level == "1"
                wire.sendall(f"red={int(not any(self.coils.values()))}\n{line}".encode())


@pytest.fixture(scope="module", params=["framed", "ktcs"])
def site(request, tmp_path_factory):
    with closing(Site(request.param, tmp_path_factory.mktemp("plain"))) as site:
        yield site


def test_a_peer_that_redials_at_once_from_any_number_is_served(site):
    for number in 0, 2, 3, 127, 254, 255, 255:
        with site.dial(number) as peer:
            peer.start_up()
            peer.show(PROCEED)
            peer.show(STOP)


def test_a_peer_that_redials_while_its_last_words_are_unread_is_served(site):
    with site.dial() as peer:
        peer.start_up()
        site.process.send_signal(signal.SIGSTOP)
        peer.socket.sendall(bytes(20_000))
    with site.dial() as peer:
        site.process.send_signal(signal.SIGCONT)
        peer.start_up()


NOISE = {
    "noise": b"\xff\x00\x03hello",
    "stx": b"\x02",
    "impossible-length": b"\x02\xff\xff",
    "length": b"\x02\x70\x00",
    "header": b"\x02\x70\x00\x09",
    "op-code": b"\x02\x70\x00\x09\x01",
    "half-a-telegram": b"\x02\x70\x00\x09" + telegram(0x24)[:20],
}


@pytest.mark.parametrize("slowly", [False, True], ids=["whole", "bytes"])
@pytest.mark.parametrize("noise", NOISE)
def test_noise_or_a_false_start_before_every_frame_is_passed_over(site, noise, slowly):
    with site.dial(250) as peer:
        peer.before, peer.slowly = NOISE[noise], slowly
        peer.start_up()
        peer.show(PROCEED)
        peer.show(STOP)


def test_a_frame_in_the_national_bytes_of_an_aspect_is_only_data(site):
    with site.dial() as peer:
        peer.start_up()
        peer.slowly = True
        inner = peer.frame(peer.number, b"" if site.kind == "framed" else POLL)
        peer.show(PROCEED, inner.ljust(9, b"\0"))
        peer.show(STOP)


def test_a_long_telegram_reaches_the_element(site):
    with site.dial() as peer:
        peer.start_up()
        peer.send(telegram(0x01, bytes(85 if site.kind == "framed" else 73)))
        peer.expect(0x2B, b"\x02")  # Reset PDI, since no aspect has that length


def test_a_damaged_command_to_stop_gets_a_nak_or_ends_the_connection(site):
    with site.dial() as peer:
        peer.start_up()
        peer.show(PROCEED)
        peer.write(peer.next_frame(aspect(STOP))[:-1] + b"\xff")
        if site.kind == "ktcs":
            wait_for(lambda: peer.serve() == (peer.number, NAK))
            peer.show(STOP)
        wait_for(lambda: not site.coils["green"])
