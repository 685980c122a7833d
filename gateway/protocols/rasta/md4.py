"""MD4 (RFC 1320) from configurable initial words, which hashlib cannot offer."""

import struct
from collections.abc import Callable
from functools import partial

from gateway.protocols.rasta.settings import Md4Words

Digest = Callable[[bytes], bytes]

# Named outright, because ctypes.util.find_library starts ldconfig and a compiler to search.
_LIBMD = "libmd.so.0"
# MD4_CTX is the four words, a 64-bit count and one block: 88 bytes. The rest is spare, so that a
# build with another layout fails the self-test without writing past the end.
_CONTEXT_SIZE = 512
_CONTEXT_HEAD = struct.Struct("=4IQ")
# Either side of the lengths at which padding takes another block.
_SELF_TEST = [bytes(range(size)) for size in (0, 28, 55, 56, 63, 64, 150)]

_MASK = 0xFFFFFFFF
_BLOCK = struct.Struct("<16I")
_DIGEST = struct.Struct("<4I")
# For each step, the word of the block that it takes and how far it rotates.
_ROUND_1, _ROUND_2, _ROUND_3 = (
    tuple(zip(order, shifts * 4, strict=True))
    for order, shifts in (
        (tuple(range(16)), (3, 7, 11, 19)),
        ((0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15), (3, 5, 9, 13)),
        ((0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15), (3, 9, 11, 15)),
    )
)


def md4(words: Md4Words) -> Digest:
    """The fastest MD4 from these words that gives right answers on this machine."""
    return libmd_md4(words) or partial(python_md4, words)


def libmd_md4(words: Md4Words) -> Digest | None:
    """The system's MD4, or None if it is absent or disagrees with ours."""
    try:
        import ctypes  # Some small builds of Python lack it.

        library = ctypes.CDLL(_LIBMD)
        update, final = library.MD4Update, library.MD4Final
    except (ImportError, OSError, AttributeError):
        return None
    # No argtypes, whose conversions slow every call. The self-test proves the call.
    update.restype = final.restype = None
    head = _CONTEXT_HEAD.pack(*words, 0)
    context = ctypes.create_string_buffer(_CONTEXT_SIZE)
    result = ctypes.create_string_buffer(_DIGEST.size)

    def digest(data: bytes) -> bytes:
        context.raw = head
        update(context, data, len(data))
        final(result, context)
        return result.raw

    return digest if all(digest(data) == python_md4(words, data) for data in _SELF_TEST) else None


def python_md4(words: Md4Words, data: bytes) -> bytes:
    padding = b"\x80" + bytes((55 - len(data)) % 64) + (8 * len(data)).to_bytes(8, "little")
    for x in _BLOCK.iter_unpack(data + padding):
        a, b, c, d = words
        for k, s in _ROUND_1:
            t = (a + (d ^ (b & (c ^ d))) + x[k]) & _MASK
            a, b, c, d = d, (t << s | t >> 32 - s) & _MASK, b, c
        for k, s in _ROUND_2:
            t = (a + (b & c | d & (b | c)) + x[k] + 0x5A827999) & _MASK
            a, b, c, d = d, (t << s | t >> 32 - s) & _MASK, b, c
        for k, s in _ROUND_3:
            t = (a + (b ^ c ^ d) + x[k] + 0x6ED9EBA1) & _MASK
            a, b, c, d = d, (t << s | t >> 32 - s) & _MASK, b, c
        words = (
            (words[0] + a) & _MASK,
            (words[1] + b) & _MASK,
            (words[2] + c) & _MASK,
            (words[3] + d) & _MASK,
        )
    return _DIGEST.pack(*words)
