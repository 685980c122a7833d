"""Files of the state folder, each replaced in one piece."""

import os
from contextlib import suppress
from pathlib import Path

from gateway.state.outputs import FOLDER_MODE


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
