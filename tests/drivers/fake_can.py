"""A CAN bus in memory, behind the face of python-can's SocketCAN bus, with a kernel's faults."""

import errno
import os
from collections import deque

import can

from tests.drivers.canopen_node import IoModule


class Cable:
    """Modules answer at once. While it is `cut`, the gateway's frames wait in the send queue."""

    def __init__(self, module_type=IoModule):
        self.now = 0.0
        self.modules, self.sockets, self.queue = [], [], []
        self.module_type = module_type
        self.up, self.cut, self.queue_length = True, False, 10

    def add(self, node, **keys):
        self.modules.append(self.module_type(node, self.deliver, clock=lambda: self.now, **keys))
        return self.modules[-1]

    def open(self, channel, interface, ignore_config):
        self.sockets.append(Socket(self))
        return self.sockets[-1]

    def deliver(self, message):
        if self.up and not self.cut:
            for socket in self.sockets:
                socket.unread.append(message)
                os.eventfd_write(socket.descriptor, 1)

    def send(self, message):
        if not self.up:
            raise can.CanOperationError("Failed to transmit", errno.ENETDOWN)
        if len(self.queue) >= self.queue_length:
            raise can.CanOperationError("Failed to transmit", errno.ENOBUFS)
        self.queue.append(message)
        self.flush()

    def flush(self):
        while self.queue and not self.cut:
            message = self.queue.pop(0)
            for module in self.modules:
                module.hear(message)

    def step(self, seconds):
        self.now += seconds
        self.flush()
        for module in self.modules:
            module.step()


class Socket:
    def __init__(self, cable):
        self.cable, self.send = cable, cable.send
        self.unread = deque()
        self.descriptor = os.eventfd(0, os.EFD_NONBLOCK | os.EFD_SEMAPHORE)

    def fileno(self):
        return self.descriptor

    def recv(self, timeout):
        assert timeout == 0
        if not self.unread:
            return None
        os.eventfd_read(self.descriptor)
        return self.unread.popleft()

    def shutdown(self):
        self.cable.sockets.remove(self)
        os.close(self.descriptor)
