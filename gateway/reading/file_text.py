"""A file's bytes to text, however an editor saved them."""

import codecs
import os
import re
import stat
from pathlib import Path

MAX_BYTES = 1024 * 1024

UNREADABLE = "\ufffd"
"""Stands for what could not be decoded. A comment may hold it, and a value may not."""

# YAML refuses most of these even in a comment. It takes NEL, LS and PS for line breaks, which
# would turn the rest of a comment into settings that no editor shows as such.
_CONTROLS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u2028\u2029\ufffe\uffff]")

_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),  # before UTF-16, whose mark it starts with
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


def read_text(path: Path) -> str:
    """The text of a regular file. Raises `ValueError` with the cause."""
    try:
        # Without O_NONBLOCK, opening a FIFO would wait for a writer.
        with open(path, "rb", opener=lambda name, how: os.open(name, how | os.O_NONBLOCK)) as file:
            if not stat.S_ISREG(os.fstat(file.fileno()).st_mode):
                raise ValueError("cannot read the file: it is a pipe or a device")
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise ValueError(f"cannot read the file: {error.strerror}") from error
    if len(data) > MAX_BYTES:
        raise ValueError(f"the file is larger than the limit of {MAX_BYTES // 1024} KiB")
    return as_text(data)


def as_text(data: bytes) -> str:
    text = _decode(data).lstrip("\ufeff")
    text = text.removesuffix("\x1a")  # DOS tools end a file with Ctrl-Z
    text = text.replace("\xa0", " ")  # pasted from a web page, and read here as it looks
    return _CONTROLS.sub(UNREADABLE, re.sub("\r\n?", "\n", text))


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, "replace")
    # Keys are ASCII, so UTF-16 shows itself by a zero in one half of many pairs.
    even, odd = data[::2].count(0), data[1::2].count(0)
    if abs(even - odd) > len(data) // 16:
        return data.decode("utf-16-be" if even > odd else "utf-16-le", "replace")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        # Some code page. Even bytes that happen to be valid UTF-8 would be a guess here.
        return data.decode("ascii", "replace")
