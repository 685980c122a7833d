"""HTTP for the page and the metrics: one GET or HEAD on each connection, under a name of ours."""

import re
import threading
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from io import BytesIO
from ipaddress import IPv4Address, IPv6Address, ip_address
from typing import Any

from gateway.monitor.sources import Sources
from gateway.monitor.web.connections import BoundedServer
from gateway.monitor.web.routes import Reply, Routes, refusal

MAX_REQUEST = 16384
HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
        "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-store",
    "Allow": "GET, HEAD",
    "Connection": "close",
}

_HOST = re.compile(r"(?:\[([0-9a-f:.]+)\]|([a-z0-9_.-]+?)\.?)(?::[0-9]*)?")
_END_OF_HEAD = re.compile(rb"\n\r?\n")


@contextmanager
def serving(sources: Sources) -> Iterator[None]:
    """Serves from threads of its own. Raises `OSError` if it cannot listen."""
    handler = partial(_Exchange, Routes(sources), sources.settings.hosts)
    with BoundedServer(sources.settings.listen, handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.1,), name="web", daemon=True).start()
        try:
            yield
        finally:
            server.shutdown()


def is_ours(header: str, reached: str, names: Collection[str]) -> bool:
    """Whether a Host header names this server, which the client `reached` at that address.

    Another name may be a foreign site's, pointed here so that its scripts can read the page.
    The port proves nothing, and a tunnel changes it.
    """
    if not (found := _HOST.fullmatch(header.strip().lower())):
        return False
    host = found[1] or found[2]
    if host == "localhost" or host in names:
        return True
    try:
        return _address(host).is_loopback or _address(host) == _address(reached)
    except ValueError:
        return False


def _address(text: str) -> IPv4Address | IPv6Address:
    address = ip_address(text.partition("%")[0])
    return (address.ipv4_mapped or address) if isinstance(address, IPv6Address) else address


class _Exchange(BaseHTTPRequestHandler):
    server: BoundedServer
    default_request_version = "HTTP/1.0"  # or the refusal of nonsense would have no status
    disable_nagle_algorithm = True

    def __init__(self, routes: Routes, hosts: Collection[str], *connection: Any) -> None:
        self._routes = routes
        self._hosts = hosts
        self.command, self.requestline, self.request_version = "", "", "HTTP/1.0"
        super().__init__(*connection)

    def handle(self) -> None:
        with suppress(ConnectionError):
            head = b""
            while not _END_OF_HEAD.search(head):
                if len(head) == MAX_REQUEST:
                    return self.send_error(HTTPStatus.REQUEST_HEADER_FIELDS_TOO_LARGE)
                if not (more := self.connection.recv(MAX_REQUEST - len(head))):
                    return None
                head += more
            self.rfile.close()
            self.rfile = BytesIO(head)
            self.handle_one_request()
        return None

    def do_GET(self) -> None:
        hosts, reached = self.headers.get_all("Host", []), self.connection.getsockname()[0]
        if len(hosts) == 1 and is_ours(hosts[0], reached, self._hosts):
            with self.server.working_for(self.connection):
                reply = self._routes.answer(self.path)
        else:
            cause = "this host name is not the monitor's; list it under monitor: hosts"
            reply = refusal(HTTPStatus.FORBIDDEN, cause)
        self._send(reply)

    do_HEAD = do_GET

    def send_error(self, code: int, message: str | None = None, explain: str | None = None) -> None:
        """As plain text, and with nothing of the request in it."""
        other_method = code == HTTPStatus.NOT_IMPLEMENTED
        status = HTTPStatus.METHOD_NOT_ALLOWED if other_method else HTTPStatus(code)
        self._send(refusal(status, status.phrase))

    def _send(self, reply: Reply) -> None:
        self.send_response_only(reply.status)
        body = reply.body
        if reply.packed and "gzip" in self.headers.get("Accept-Encoding", ""):
            body = reply.packed
            self.send_header("Content-Encoding", "gzip")
        self.send_header("Content-Type", reply.content_type)
        self.send_header("Content-Length", str(len(body)))
        for name, value in HEADERS.items():
            self.send_header(name, value)
        self.end_headers()
        if self.command != "HEAD":
            self.wfile.write(body)
