"""The feed with readers that fall behind, in a loop that the test turns."""

import asyncio
import json
import socket
from contextlib import ExitStack, closing, suppress
from itertools import pairwise

import pytest

from gateway.cabinet.cabinet import Cabinet
from gateway.cabinet.effects import Drive, Note
from gateway.config.load import load
from gateway.daemon.local.feed import Feed
from gateway.daemon.local.history import KEPT
from gateway.state.outputs import FEED_SOCKET
from tests.sites import element, site


class Watched:
    def __init__(self, folder, stack):
        self.settings = load(site(folder, dead_man="200ms", S1=element("three-aspect")))
        self.settings.state.mkdir()
        self.stack, self.loop = stack, stack.enter_context(closing(asyncio.new_event_loop()))
        self.feed = stack.enter_context(closing(Feed(Cabinet(self.settings, int), self.loop)))
        self.feed.listen()
        self.added = 0

    def add(self, count):
        for _ in range(count):
            self.feed.add(Note("test", str(self.added)))
            self.added += 1
        self.loop.run_until_complete(asyncio.sleep(0.03))

    def follower(self, run=None, number=0):
        reader = self.stack.enter_context(socket.socket(socket.AF_UNIX))
        reader.connect(str(self.settings.state / FEED_SOCKET))
        reader.sendall(json.dumps({"follow": run, "from": number}).encode() + b"\n")
        reader.setblocking(False)
        return reader

    def read(self, reader):
        data, last = b"", f'"text": "{self.added - 1}"}}]}}\n'.encode()
        while not data.endswith(last):
            self.loop.run_until_complete(asyncio.sleep(0))
            with suppress(BlockingIOError):
                data += reader.recv(1 << 20)
        return [json.loads(line) for line in data.splitlines()]


@pytest.fixture
def watched(tmp_path):
    with ExitStack() as stack:
        yield Watched(tmp_path, stack)


def test_a_stalled_reader_is_kept_and_can_count_exactly_what_it_missed(watched):
    reader = watched.follower()
    for _ in range(8):
        watched.add(KEPT // 2)
    _, *batches = watched.read(reader)
    missed = [b["first"] - a["first"] - len(a["events"]) for a, b in pairwise(batches)]
    assert sum(missed) > KEPT
    assert sum(missed) + sum(len(each["events"]) for each in batches) == watched.added
    assert all(each["events"][0]["text"] == str(each["first"]) for each in batches)


def test_a_reader_goes_on_where_it_left_off_only_in_the_same_run(watched):
    watched.add(10)
    run = watched.read(watched.follower())[0]["run"]
    assert watched.read(watched.follower(run, 7))[1]["first"] == 7
    assert watched.read(watched.follower("another", 7))[1]["first"] == 0
    assert watched.read(watched.follower(run, 11))[1]["first"] == 0


def test_the_dead_man_s_toggling_is_not_an_event(watched):
    watched.feed.add(Drive(watched.settings.dead_man.output, True))
    watched.add(1)
    assert [each["kind"] for each in watched.read(watched.follower())[1]["events"]] == ["note"]
