"""The server's refusals and bounds, over real sockets."""

import gzip
import json
import re
import socket
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import ExitStack, suppress
from http.client import HTTPConnection
from threading import Event

import pytest

from gateway.monitor.web import connections, routes
from gateway.monitor.web.server import MAX_REQUEST, is_ours


def get(sources, path="/", method="GET", **headers):
    connection = HTTPConnection(*sources.settings.listen, timeout=30)
    connection.request(method, path, headers={x.replace("_", "-"): headers[x] for x in headers})
    with connection.getresponse() as response:
        return response.status, response.headers, response.read()


def connect(sources):
    return socket.create_connection(sources.settings.listen, timeout=30)


def test_the_page_and_all_that_it_loads_are_served_under_a_strict_policy(served):
    paths, seen = ["/"], set()
    while paths:
        status, headers, body = get(served, path := paths.pop())
        assert status == 200, path
        policy = headers["Content-Security-Policy"]
        assert "default-src 'none'" in policy
        assert set(re.findall(r" ([^ ;]+)(?:;|$)", policy)) == {"'none'", "'self'"}
        assert not re.search(rb"innerHTML|insertAdjacentHTML|outerHTML", body)
        found = set(re.findall(r'(?:src=|href=|from )"(?:\./)?([^"]+)"', body.decode())) - seen
        seen |= found
        paths += (f"/{each}" for each in found)
    assert seen | {"index.html"} == {each.name for each in routes.STATIC.iterdir()}


def test_metrics_are_served_and_head_has_no_body(served):
    assert b"fieldgate_" in get(served, "/metrics")[2]
    with connect(served) as client:
        client.sendall(b"HEAD / HTTP/1.1\r\nHost: localhost\r\n\r\n")
        answer = client.makefile("rb").read()
    assert answer.startswith(b"HTTP/1.0 200")
    assert answer.endswith(b"\r\n\r\n")


@pytest.mark.parametrize("method", ["POST", "PUT", "DELETE", "PATCH", "OPTIONS"])
def test_no_other_method_is_served(served, method):
    status, headers, _ = get(served, "/private/status", method)
    assert (status, headers["Allow"]) == (405, "GET, HEAD")


def test_a_foreign_host_is_refused_on_every_route(served):
    for path in "/", "/page.js", "/metrics", "/private/status", "/private/history":
        assert get(served, path, Host="other.example")[0] == 403
        assert get(served, path, Host="North.Example:80")[0] == 200


@pytest.mark.parametrize(
    ("header", "ours"),
    [
        ("localhost:8000", True),
        ("LOCALHOST.", True),
        ("127.0.0.1", True),
        ("[::1]:9470", True),
        ("192.0.2.7:9470", True),
        ("north.example.:1", True),
        ("192.0.2.8", False),
        ("localhost.other.example", False),
        ("127.0.0.1.other.example", False),
        ("localhost:80@other.example", False),
        ("x.north.example", False),
        ("", False),
    ],
)
def test_which_hosts_are_ours(header, ours):
    for reached in "192.0.2.7", "::ffff:192.0.2.7":
        assert is_ours(header, reached, ("north.example",)) is ours


@pytest.mark.parametrize(
    ("text", "status"),
    [
        (b"GET / HTTP/1.0\r\n\r\n", 403),
        (b"GET / HTTP/1.1\r\nHost: localhost\r\nHost: other.example\r\n\r\n", 403),
        (b"GET /../routes.py HTTP/1.1\nHost: localhost\n\n", 404),
        (b"\xff<b>\r\n\r\n", 400),
        (b"GET /".ljust(MAX_REQUEST, b"x"), 431),
    ],
    ids=range(5),
)
def test_a_bad_request_is_refused_in_plain_text(served, text, status):
    with connect(served) as client:
        client.sendall(text)
        answer = client.makefile("rb").read()
    assert answer.startswith(b"HTTP/1.0 %d" % status)
    assert b"text/plain" in answer
    assert b"<b>" not in answer


@pytest.mark.parametrize(
    ("query", "status"),
    [
        ("diagram", 400),
        ("diagram?throw=%C2%B2&width=400", 400),
        (f"history?before={10**30}", 400),
        ("diagram?throw=7&width=0", 200),
        ("history?subject=%27%3B--%00%ff", 200),
    ],
)
def test_an_odd_query_gets_an_answer(served, query, status):
    assert get(served, f"/private/{query}")[0] == status


def test_a_recording_that_cannot_be_read_is_said_so(served):
    served.recording.path.parent.mkdir(parents=True)
    served.recording.path.write_text("no database" * 100)
    status, _, body = get(served, "/private/history")
    assert (status, b"cannot read" in body) == (503, True)
    assert "cannot read" in json.loads(get(served, "/private/upkeep")[2])["trouble"]


def test_a_large_status_is_packed_for_those_who_ask(served):
    served.status = lambda: {"elements": ["W1"] * 5000}
    packed = get(served, "/private/status", Accept_Encoding="gzip")[2]
    assert gzip.decompress(packed) == get(served, "/private/status")[2]


def test_50_clients_are_served_past_more_idle_sockets_than_there_are_places(served, monkeypatch):
    monkeypatch.setattr(connections, "LIFETIME", 1000)
    with ExitStack() as stack:
        idle = [stack.enter_context(connect(served)) for _ in range(connections.MAX_CONNECTIONS)]
        with ThreadPoolExecutor(50) as clients:
            answers = clients.map(lambda _: get(served, "/private/status")[0], range(100))
            assert set(answers) == {200}
        assert idle[0].recv(1) == b"", "the oldest made way"


def test_a_request_that_trickles_in_is_cut_off(served, monkeypatch):
    monkeypatch.setattr(connections, "LIFETIME", 0.2)
    with connect(served) as client:
        client.settimeout(0.05)
        for _ in range(600):
            with suppress(TimeoutError):
                try:
                    client.sendall(b"G")
                    if not client.recv(1):
                        return
                except ConnectionError:
                    return
    pytest.fail("it was left open")


def test_a_slow_recording_does_not_hold_up_the_live_values(served):
    released = Event()
    served.recording.latest = lambda *_: released.wait(60) and []
    with ThreadPoolExecutor(routes.MAX_READERS + 1) as clients:
        readers = [
            clients.submit(get, served, "/private/history") for _ in range(routes.MAX_READERS + 1)
        ]
        assert next(as_completed(readers)).result()[0] == 503
        assert get(served, "/private/status")[0] == 200
        released.set()
