"""The codec against frames written out in full, and the state machine against noise."""

import can
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from drivers.canopen import frames
from drivers.canopen.driver import Canopen
from drivers.canopen.frames import Abort, Entry, Frame, Request
from drivers.canopen.module import Module, Sensed
from drivers.canopen.plan import MS
from drivers.device import Line
from tests.drivers.canopen_node import IoModule

TIME = Entry(0x1017, 0, 2, "heartbeat time")


def test_requests():
    assert frames.request(5, Request(TIME, 100)) == Frame(0x605, b"\x2b\x17\x10\0\x64\0\0\0")
    assert frames.request(5, Request(TIME)) == Frame(0x605, b"\x40\x17\x10\0\0\0\0\0")


@pytest.mark.parametrize(
    ("data", "answer"),
    [
        ("4b171000 6400ffff", 100),
        ("42171000 6400ffff", 100),
        ("4f171000 64ffffff", 100),
        ("80171000 00000206", Abort(0x06020000)),
        ("41171000 02000000", None),
        ("60171000 00000000", None),
        ("4b171001 64000000", None),
        ("4b171000 6400", None),
    ],
)
def test_replies_to_a_read(data, answer):
    assert frames.reply(5, Request(TIME), Frame(0x585, bytes.fromhex(data))) == answer


noise = st.builds(Frame, st.sampled_from([0x085, 0x185, 0x585, 0x705]), st.binary(max_size=8))


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.dictionaries(st.integers(0, 150), noise, max_size=8))
def test_noise_neither_raises_nor_picks_a_relay_nor_prevents_recovery(noises):
    module = Module(Canopen("can0", 5).plan([Line("DO1")], [Line("DI1")]))
    now, unread, sensed = 0, [], {}
    peer = IoModule(5, unread.append, clock=lambda: now / 1e9)
    for turn in range(300):
        now += 10 * MS
        peer.step()
        heard = [Frame(each.arbitration_id, bytes(each.data)) for each in unread]
        unread.clear()
        heard += [noises[turn]] if turn in noises else []
        effects = [effect for each in heard for effect in module.receive(each, now)]
        for effect in effects + module.tick(now):
            if isinstance(effect, Frame):
                keys = {"arbitration_id": effect.identifier, "data": effect.data}
                peer.hear(can.Message(**keys, is_extended_id=False))
            elif isinstance(effect, Sensed):
                sensed |= effect.levels
    assert (peer.history, sensed, peer.state) == ([], {"DI1": False}, "OPERATIONAL")
