"""The CRCs that our protocols carry. Byte order on the wire is each protocol's own affair."""

from collections.abc import Callable

import anycrc  # type: ignore[import-untyped]

from gateway.frozen import frozen


@frozen
class Crc:
    """A CRC of `size` bytes; `of(data)` works it out."""

    size: int
    of: Callable[[bytes], int]


def _crc(bits: int, polynomial: int, *, reflected: bool, initial: int = 0, xor: int = 0) -> Crc:
    return Crc(bits // 8, anycrc.CRC(bits, polynomial, initial, reflected, reflected, xor).calc)


CRC32_RASTA = _crc(32, 0xEE5B42FD, reflected=False)
CRC32C = _crc(32, 0x1EDC6F41, reflected=True, initial=0xFFFFFFFF, xor=0xFFFFFFFF)
CRC16_KERMIT = _crc(16, 0x1021, reflected=True)
CRC16_ARC = _crc(16, 0x8005, reflected=True)
CRC16_CCITT = _crc(16, 0x1021, reflected=False, initial=0xFFFF)
CRC32 = _crc(32, 0x04C11DB7, reflected=True, initial=0xFFFFFFFF, xor=0xFFFFFFFF)
CRC32_LOW16 = Crc(2, lambda data: CRC32.of(data) & 0xFFFF)
