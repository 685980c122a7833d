"""A serial CAN adapter on a pty. Its far side has the `send` and `recv` of a python-can bus."""

import os
import tty
from contextlib import suppress
from select import select

import can


class SlcanAdapter:
    def __init__(self, path):
        self.path = path
        self.commands = []
        self._unread = b""
        self.plug()

    def plug(self):
        self._master, self._slave = os.openpty()
        tty.setraw(self._slave)
        os.set_blocking(self._master, False)
        self.path.symlink_to(os.ttyname(self._slave))

    def unplug(self):
        self.path.unlink()
        os.close(self._master)
        os.close(self._slave)
        self._unread = b""

    def send(self, message):
        self.write(f"t{message.arbitration_id:03X}{message.dlc}{message.data.hex()}\r".encode())

    def write(self, data):
        if self.path.is_symlink():
            with suppress(BlockingIOError):
                os.write(self._master, data)

    def deliver(self):
        """A pty passes bytes on in its own time, which a simulated clock outruns, unless polled."""
        if self.path.is_symlink():
            select([self._slave], [], [], 0)

    def recv(self, timeout):
        while self.path.is_symlink():
            if b"\r" not in self._unread:
                if not select([self._master], [], [], timeout)[0]:
                    break
                with suppress(BlockingIOError):  # the gateway has just discarded it
                    self._unread += os.read(self._master, 4096)
                continue
            line, _, self._unread = self._unread.partition(b"\r")
            text = line.decode()
            if text.startswith("t") and len(text) == 5 + 2 * int(text[4:5] or 0, 16):
                data = bytes.fromhex(text[5:])
                return can.Message(arbitration_id=int(text[1:4], 16), data=data, is_extended_id=0)
            self.commands.append(text)
        return None
