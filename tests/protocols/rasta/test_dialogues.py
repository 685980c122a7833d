"""Each side of the dialogues recorded between two SBB stacks, played against our link."""

from collections import defaultdict

import pytest

from gateway.protocols.rasta.settings import RastaSettings
from gateway.protocols.rasta.states import State
from gateway.times import MS
from tests.protocols.rasta.bench import End, codes
from tests.vectors.files import vectors

DIALOGUES = vectors("rasta_dialogues")["dialogues"]
# In these, PDUs wait in the queue. We fill in CTS as a PDU leaves, and SBB as it is queued.
CTS_MAY_DIFFER = {"loss_both_ways", "flow_control"}
STATES = {"Down": State.DOWN, "Up": State.UP, "RetrReq": State.RETR_REQ, "RetrRun": State.RETR_RUN}


def end_for(dialogue, side):
    config, peer = dialogue["config"], "server" if side == "client" else "client"
    settings = RastaSettings(
        dialogue[side]["id"],
        dialogue[peer]["id"],
        initial_sn=dialogue[side]["initial_sn"],
        reconnect=dialogue["end_ms"] * MS,
        **{name: config[name] * MS for name in ("t_max", "t_h", "t_seq")},
        **{name: config[name] for name in ("n_sendmax", "mwa", "n_defer_queue_size")},
        **codes(config),
    )
    return End(settings, origin=dialogue[side]["clock_at_t0"])


def apply(event, link, now):
    match event["event"]:
        case "open":
            link.start(now)
        case "send":
            link.send(bytes.fromhex(event["hex"]), now)
        case "close":
            link.stop(now, event["detail"])


def payloads(events, kind):
    return [bytes.fromhex(event["hex"]) for event in events if event["event"] == kind]


def states_meant(name, side):
    if name == "Closed":  # Our server is listening again within the same call.
        return {State.CLOSED} if side == "client" else {State.CLOSED, State.DOWN}
    return {State[f"{side.upper()}_START"] if name == "Start" else STATES[name]}


@pytest.mark.parametrize("side", ["client", "server"])
@pytest.mark.parametrize("dialogue", DIALOGUES, ids=lambda dialogue: dialogue["name"])
def test_replay(dialogue, side):
    end = end_for(dialogue, side)
    ours, arrivals = defaultdict(list), defaultdict(list)
    for event in dialogue["events"]:
        if event["at"] == side:
            ours[event["t_ms"]].append(event)
        elif event["event"] == "tx":
            arrivals[event["arrives_ms"]].append(event)

    def comparable(frame):
        if dialogue["name"] not in CTS_MAY_DIFFER:
            return frame
        seq, pdu = end.codec.decode(frame)
        return seq, pdu._replace(cts=0)

    state = "Closed"
    for ms in range(dialogue["end_ms"] + 1):
        end.events.clear()
        for frame in payloads(arrivals[ms], "tx"):
            end.link.receive(0, frame, end.clock(ms))
        for event in ours[ms]:
            apply(event, end.link, end.clock(ms))
            state = event.get("state", state)
        end.tick_if_due(ms)
        sent = [comparable(transmit.data) for transmit in end.drain()]
        assert sent == [comparable(frame) for frame in payloads(ours[ms], "tx")], ms
        assert end.delivered == payloads(ours[ms], "deliver"), ms
        assert end.state in states_meant(state, side), ms
