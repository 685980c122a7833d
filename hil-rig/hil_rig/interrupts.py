"""Ctrl-C at a moment of our choosing."""

import signal
import threading
from collections.abc import Iterator, Sized
from contextlib import ExitStack, contextmanager


@contextmanager
def interrupts_held() -> Iterator[Sized]:
    """Gives the interrupts that have come so far, and raises `KeyboardInterrupt` only at the end.

    For the main thread while it deals with others. Raised inside `threading`, an interrupt leaves
    a lock in the wrong state, and the process ends in a traceback or not at all. A signal mask
    would not do, since the threads' child processes would inherit it.
    """
    held: list[int] = []
    try:
        with ExitStack() as undo:
            if threading.current_thread() is threading.main_thread():
                for number in signal.SIGINT, signal.SIGTERM:
                    if signal.getsignal(number) is signal.default_int_handler:
                        undo.callback(signal.signal, number, signal.default_int_handler)
                        signal.signal(number, lambda number, _: held.append(number))
            yield held
    finally:
        if held:
            raise KeyboardInterrupt
