import asyncio
import os
from contextlib import closing

from gateway.cabinet.effects import Alarm, Note
from gateway.daemon.log import Log


def read_back(entries):
    """Write everything while nobody reads the pipe, then read it all."""
    reader, writer = os.pipe()
    os.set_blocking(reader, False)
    with closing(asyncio.new_event_loop()) as loop, open(reader, "rb") as pipe, open(writer, "wb"):  # noqa: PTH123
        log, text = Log(writer, loop), b""
        for entry in entries:
            log.write(entry)
            log.flush()
        while data := pipe.read():
            text += data
            log.flush()
    return text.decode().splitlines()


def test_a_peers_text_stays_on_its_line():
    lines = read_back([Note("W1", "a\nb\x1b[2J"), Alarm("Wü", "throw", "jammed")])
    assert lines == ["W1: a\\nb\\x1b[2J", "ALARM Wü: jammed"]


def test_a_stalled_reader_loses_lines_that_are_counted_and_never_blocks():
    *kept, last = read_back(Note("W1", "x" * 100) for _ in range(5000))
    assert last == f"{5000 - len(kept)} lines were lost: the log was not read"
