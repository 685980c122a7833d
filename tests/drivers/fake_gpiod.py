"""A GPIO chip in memory, in place of `gpiod.Chip`. Settings, enums and events are the real ones."""

import errno
import os
import select
from collections import defaultdict, deque
from types import SimpleNamespace

from gpiod import ChipInfo, EdgeEvent, RequestReleasedError
from gpiod.line import Bias, Direction, Edge, Value

PULLS = {Bias.PULL_UP: True, Bias.PULL_DOWN: False}


def failure(code):
    return OSError(code, os.strerror(code))


class Chip:
    """Like a mainline kernel, it lets a released output float to its pull."""

    def __init__(self, label):
        self.label = label
        self.names = [f"GPIO{offset}" for offset in range(28)]
        self.present = True
        self.history = []  # (offset, electrical level) for every level that an output takes
        self.applied = {}
        self.pulls = defaultdict(bool)
        self.holders = {}

    def __enter__(self):
        return self

    def __exit__(self, *_):
        pass

    def get_info(self):
        return ChipInfo("gpiochip", self.label, len(self.names))

    def get_line_info(self, line):
        if isinstance(line, str) and line not in self.names:
            raise failure(errno.ENOENT)
        offset = self.names.index(line) if isinstance(line, str) else line
        if offset >= len(self.names):
            raise ValueError("offset out of range")
        holder = self.holders.get(offset)
        return SimpleNamespace(
            offset=offset, used=bool(holder), consumer=holder and holder.consumer
        )

    def request_lines(self, config, consumer=None, event_buffer_size=None):
        if not config:
            raise failure(errno.EINVAL)
        if self.holders.keys() & config.keys():
            raise failure(errno.EBUSY)
        return Request(self, config, consumer, event_buffer_size or 16 * len(config))

    def level(self, offset):
        return self.applied.get(offset, self.pulls[offset])

    def apply(self, offset, level):
        before, self.applied[offset] = self.level(offset), level
        if level != before and offset in self.holders:
            self.holders[offset].edge(offset)


class Request:
    def __init__(self, chip, config, consumer, queue):
        self.chip, self.config, self.consumer = chip, config, consumer
        self.events = deque(maxlen=min(queue, 1024))
        self.fd = os.eventfd(0, os.EFD_NONBLOCK)
        self.outputs = [at for at in config if config[at].direction is Direction.OUTPUT]
        for offset, settings in config.items():
            chip.holders[offset] = self
            if settings.bias in PULLS:
                chip.pulls[offset] = PULLS[settings.bias]
        for offset in self.outputs:
            self.set_value(offset, config[offset].output_value)

    def edge(self, offset):
        if self.config[offset].edge_detection is Edge.BOTH:
            kind = (
                EdgeEvent.Type.RISING_EDGE if self.active(offset) else EdgeEvent.Type.FALLING_EDGE
            )
            self.events.append(EdgeEvent(kind.value, 0, offset, 0, 0))
            os.eventfd_write(self.fd, 1)

    def active(self, offset):
        return self.chip.level(offset) != self.config[offset].active_low

    def check(self):
        if self.fd is None:
            raise RequestReleasedError
        if not self.chip.present:
            raise failure(errno.ENODEV)

    def get_values(self, offsets):
        self.check()
        return [Value.ACTIVE if self.active(offset) else Value.INACTIVE for offset in offsets]

    def set_value(self, offset, value):
        self.check()
        if offset not in self.outputs:
            raise failure(errno.EPERM)
        self.chip.history.append((offset, bool(value.value) != self.config[offset].active_low))

    def wait_edge_events(self, timeout=None):
        assert timeout == 0, "this would block"
        return bool(select.select([self.fd], [], [], 0)[0])

    def read_edge_events(self, max_events=64):
        self.check()
        assert self.events, "this would block"
        events = [self.events.popleft() for _ in range(min(max_events, len(self.events)))]
        if not self.events:
            os.eventfd_read(self.fd)
        return events

    def release(self):
        os.close(self.fd)
        self.fd = None
        for offset in self.config:
            del self.chip.holders[offset]
        self.chip.history += [(offset, self.chip.pulls[offset]) for offset in self.outputs]
