"""The monitor process: it follows the daemon, records, and serves the page."""

import signal
import sys
import time
from collections.abc import Callable
from contextlib import ExitStack, closing, suppress
from dataclasses import replace
from pathlib import Path
from queue import Empty

from gateway.config.load import load
from gateway.monitor.follower import Follower, Sighting
from gateway.monitor.recording.lock import MonitorError, sole_writer
from gateway.monitor.recording.recorder import Health, Recorder
from gateway.monitor.recording.schema import recording_path
from gateway.monitor.sources import Sources
from gateway.monitor.web.server import serving
from gateway.problems import ConfigError
from gateway.settings.cabinet import CabinetSettings
from gateway.text import printable

COMMIT_EVERY = 2.0
LINGER = 1.0
"""In seconds. At a shutdown the daemon is stopping too, and its last words are still to come."""
POLL = 0.1


def run(config: Path) -> None:
    """Until a signal. Raises `ConfigError`, `MonitorError` or `TooNew`."""
    stops: list[int] = []
    for number in signal.SIGTERM, signal.SIGINT, signal.SIGHUP:
        signal.signal(number, lambda number, _: stops.append(number))
    settings = latest = load(config)

    def reread() -> CabinetSettings:
        """The file's settings, or the last sound ones while it is being edited."""
        nonlocal latest
        with suppress(ConfigError):
            latest = load(config)
        return latest

    with ExitStack() as stack:
        stack.enter_context(sole_writer(recording_path(settings.state).parent))
        recorder = stack.enter_context(closing(Recorder(reread, _say)))
        follower = Follower(settings.state)

        def health() -> Health:
            own = recorder.health
            return replace(own, trouble=own.trouble or follower.trouble)

        sources = Sources(config, settings, health)
        listen = settings.monitor.listen
        try:
            stack.enter_context(serving(sources))
        except OSError as error:
            raise MonitorError(f"cannot listen on {listen}: {error.strerror}") from error
        follower.start()
        recorder.commit()
        _say(f"{settings.name}: the monitor is at http://{listen}/")
        _record(follower, recorder, sources, stops)


def _record(follower: Follower, recorder: Recorder, sources: Sources, stops: list[int]) -> None:
    told = None
    while not stops:
        if not follower.is_alive():
            raise MonitorError("the daemon's feed could not be understood")
        caught_up = _gather(follower, recorder, COMMIT_EVERY, lambda: bool(stops))
        recorder.commit()
        run = follower.following
        if run and caught_up and recorder.blind and "uptime" in (status := sources.status()):
            recorder.take(Sighting(run, status))
        if told != (told := follower.trouble) and told:
            _say(told)
    _gather(follower, recorder, LINGER, lambda: not follower.following)
    recorder.commit()


def _gather(follower: Follower, recorder: Recorder, limit: float, done: Callable[[], bool]) -> bool:
    """Take in news for so long, or until `done`. False if there was more than could be taken."""
    due = time.monotonic() + limit
    while time.monotonic() < due and not recorder.crowded:
        try:
            recorder.take(follower.news.get(timeout=POLL))
        except Empty:
            if done():
                break
    return not recorder.crowded


def _say(text: str) -> None:
    # The log may lie on the very disk that is full.
    with suppress(OSError):
        print(printable(text), file=sys.stderr, flush=True)
