"""What each path gives. Those under /private/ are the page's own, and may change with it."""

import gzip
import json
import threading
from collections.abc import Callable
from dataclasses import asdict, dataclass
from http import HTTPStatus
from pathlib import Path
from urllib.parse import parse_qsl

from gateway.client.status import Status
from gateway.monitor.metrics import CONTENT_TYPE, exposition
from gateway.monitor.recording.schema import RecordingError
from gateway.monitor.sources import Sources
from gateway.monitor.web import history
from gateway.monitor.web.throw_diagram import throw_diagram

STATIC = Path(__file__).with_name("static")
TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}
MAX_READERS = 32
"""Requests that read the recording or wait to. The other connections are kept for live values."""
WIDEST = 2000
WORTH_PACKING = 4096


@dataclass(frozen=True, slots=True)
class Reply:
    body: bytes
    content_type: str
    status: HTTPStatus = HTTPStatus.OK
    packed: bytes | None = None
    """The body in gzip."""


def _as_json(value: object) -> Reply:
    body = json.dumps(value, separators=(",", ":")).encode()
    packed = gzip.compress(body, compresslevel=1) if len(body) >= WORTH_PACKING else None
    return Reply(body, "application/json", packed=packed)


def refusal(status: HTTPStatus, cause: str) -> Reply:
    return Reply(f"{cause}\n".encode(errors="replace"), "text/plain; charset=utf-8", status)


class Routes:
    def __init__(self, sources: Sources) -> None:
        self._sources = sources
        self._files = {
            f"/{file.name}": Reply(file.read_bytes(), f"{TYPES[file.suffix]}; charset=utf-8")
            for file in STATIC.iterdir()
            if file.suffix in TYPES
        }
        self._files["/"] = self._files.pop("/index.html")
        self._readers = threading.BoundedSemaphore(MAX_READERS)
        self._reading = threading.Lock()
        self._encoding = threading.Lock()
        self._encoded: tuple[Status, Reply] | None = None

    def answer(self, target: str) -> Reply:
        path, _, text = target.partition("?")
        query, sources, recording = dict(parse_qsl(text)), self._sources, self._sources.recording
        match path:
            case "/metrics":
                body = exposition(sources.cabinet, sources.status(), recording, sources.recorder())
                return Reply(body, CONTENT_TYPE)
            case "/private/status":
                return self._status()
            case "/private/upkeep":
                recorder = asdict(sources.recorder())
                return self._read(lambda: {"recorder": recorder, **history.trends(recording)})
            case "/private/history":
                if (before := _number(query.get("before", "0"))) is not None:
                    subject = query.get("subject")
                    return self._read(lambda: history.recent(recording, subject, before or None))
            case "/private/diagram":
                throw, width = (_number(query.get(key, "")) for key in ("throw", "width"))
                if throw is not None and width is not None:
                    return self._read(lambda: throw_diagram(recording, throw, min(width, WIDEST)))
            case _:
                return self._files.get(path) or refusal(HTTPStatus.NOT_FOUND, "no such page")
        return refusal(HTTPStatus.BAD_REQUEST, "the address lacks a whole number")

    def _status(self) -> Reply:
        """Encoded once for all who are given the same one."""
        status = self._sources.status()
        with self._encoding:
            if self._encoded is None or self._encoded[0] is not status:
                self._encoded = status, _as_json({"cabinet": self._sources.cabinet, **status})
            return self._encoded[1]

    def _read(self, look_up: Callable[[], object]) -> Reply:
        """One at a time, so that the recorder and the live values get their share of Python."""
        if not self._readers.acquire(blocking=False):
            return refusal(HTTPStatus.SERVICE_UNAVAILABLE, "the monitor is busy")
        try:
            with self._reading:
                return _as_json(look_up())
        except RecordingError as error:
            return refusal(HTTPStatus.SERVICE_UNAVAILABLE, str(error))
        finally:
            self._readers.release()


def _number(text: str) -> int | None:
    """Of a size that SQLite can take."""
    return int(text) if text.isascii() and text.isdigit() and len(text) <= 18 else None
