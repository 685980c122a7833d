"""A record in the state folder: read at the start, and replaced in one piece."""

import os
from asyncio import AbstractEventLoop
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from threading import Thread
from typing import TypeVar

from gateway.state.outputs import FOLDER_MODE
from gateway.state.records import MAX_SIZE

T = TypeVar("T")


def recall(path: Path, read: Callable[[bytes], T], empty: T) -> T | str:
    """What it holds, or why that is not known. A folder without the file is a first start."""
    data = b""
    try:
        with path.open("rb") as file:
            data = file.read(MAX_SIZE + 1)
        return read(data)
    except FileNotFoundError:
        if path.parent.is_dir() and not path.is_symlink():
            return empty
        # Its storage may only be late, and the first write would then wipe out what it holds.
        return f"cannot read {path}: its folder is missing, or a link to it leads nowhere"
    except OSError as error:
        return f"cannot read {path}: {error.strerror}"
    except ValueError as error:
        # The next write replaces it, and someone may want to see what it said.
        with suppress(OSError):
            path.with_suffix(".damaged").write_bytes(data)
        return f"{path} is damaged: {error}"


def store(path: Path, text: str, *, always: bool = False) -> None:
    """Waits for the disk. A file that already holds this is spared. Raises `OSError`."""
    data = text.encode()
    with suppress(OSError):
        if not always and path.read_bytes() == data:
            return
    path.parent.mkdir(FOLDER_MODE, exist_ok=True)
    draft = path.with_name(f"{path.name}.new")
    with draft.open("wb") as file:
        file.write(data)
        file.flush()
        # In place before the slow part, so that it already outlasts a kill. A loss of power in
        # between may leave the file empty, which each reader takes for damage.
        draft.replace(path)
        os.fsync(file.fileno())
    folder = os.open(path.parent, os.O_RDONLY)
    try:
        os.fsync(folder)
    finally:
        os.close(folder)


def keep(
    path: Path, text: str, loop: AbstractEventLoop, done: Callable[[str | None], None]
) -> None:
    """`done` is called in the loop, with the cause if the write failed.

    An SD card can take seconds, so a thread waits for it. It touches nothing but the file.
    """

    def write() -> None:
        cause = None
        try:
            store(path, text, always=True)
        except OSError as error:
            cause = f"cannot write {path}: {error.strerror}"
            # The old record must not pass for the truth at the next start. This needs no space.
            with suppress(OSError):
                os.close(os.open(path, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o640))
        with suppress(RuntimeError):  # the loop has ended meanwhile
            loop.call_soon_threadsafe(done, cause)

    Thread(target=write, daemon=True).start()
