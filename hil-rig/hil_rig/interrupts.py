"""Ctrl-C at a moment of our choosing."""

import signal
import threading
from collections.abc import Callable, Iterator, Sized
from contextlib import AbstractContextManager, ExitStack, contextmanager
from types import FrameType

_Handler = Callable[[int, FrameType | None], object] | signal.Handlers


@contextmanager
def interrupts_held() -> Iterator[Sized]:
    """Gives the interrupts that have come so far, and raises `KeyboardInterrupt` only at the end.

    For the main thread while it deals with others. Raised inside `threading`, an interrupt leaves
    a lock in the wrong state, and the process ends in a traceback or not at all. A signal mask
    would not do, since the threads' child processes would inherit it.
    """
    held: list[int] = []
    try:
        with _replacing(signal.default_int_handler, lambda number, _: held.append(number)):
            yield held
    finally:
        if held:
            raise KeyboardInterrupt


def unwinding() -> AbstractContextManager[None]:
    """Every signal that would end the process on the spot acts as Ctrl-C does."""
    return _replacing(signal.SIG_DFL, signal.default_int_handler)


@contextmanager
def _replacing(old: _Handler, new: _Handler) -> Iterator[None]:
    with ExitStack() as undo:
        if threading.current_thread() is threading.main_thread():
            for number in signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT:
                if signal.getsignal(number) is old:
                    undo.callback(signal.signal, number, old)
                    signal.signal(number, new)
        yield
