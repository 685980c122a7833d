"""What the server can answer with."""

import gzip
import json
from dataclasses import dataclass
from http import HTTPStatus

WORTH_PACKING = 4096


@dataclass(frozen=True, slots=True)
class Reply:
    body: bytes
    content_type: str
    status: HTTPStatus = HTTPStatus.OK
    packed: bytes | None = None
    """The body in gzip."""


def as_json(value: object) -> Reply:
    body = json.dumps(value, separators=(",", ":")).encode()
    packed = gzip.compress(body, compresslevel=1) if len(body) >= WORTH_PACKING else None
    return Reply(body, "application/json", packed=packed)


def refusal(status: HTTPStatus, cause: str) -> Reply:
    return Reply(f"{cause}\n".encode(errors="replace"), "text/plain; charset=utf-8", status)
