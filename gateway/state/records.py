"""The frame of a file in the state folder that holds a list: a version, the entries and a CRC."""

import json
from typing import Any

from gateway.protocols.crc import CRC32

VERSION = 1
MAX_SIZE = 1 << 20


def record_of(key: str, entries: list[Any]) -> str:
    return json.dumps({"version": VERSION, key: entries, "crc32": _code(entries)}, indent=1) + "\n"


def entries_of(data: bytes, key: str, what: str) -> list[Any]:
    """Raises `ValueError` with the cause."""
    if len(data) > MAX_SIZE:
        raise ValueError(f"it is over the limit of {MAX_SIZE} bytes")
    if not data:
        raise ValueError("it is empty")
    try:
        record = json.loads(data)
    except (ValueError, RecursionError) as error:
        raise ValueError(f"it is not JSON ({error})") from None
    match record:
        case {"version": int(version)} if version != VERSION:
            raise ValueError(f"it has version {version}, and this fieldgate reads {VERSION}")
        case {"version": int(), "crc32": code} if isinstance(entries := record.get(key), list):
            if code != _code(entries):
                raise ValueError("its CRC is wrong")
            return entries
    raise ValueError(f"it is not a record of {what}")


def _code(entries: list[Any]) -> int:
    """Over the values and not their layout, so that saving it from an editor does no harm."""
    return CRC32.of(json.dumps(entries, sort_keys=True).encode())
