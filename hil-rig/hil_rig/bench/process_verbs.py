"""The bench's verbs for the life of the gateway's process."""

from abc import abstractmethod

from hil_rig.bench.harness import Harness
from hil_rig.bench.verbs import Verbs


class ProcessVerbs(Verbs):
    stalled_since: int | None = None
    """None unless the gateway is stalled."""
    awake_since = 0
    """When the gateway was last started again, or woke from a stall."""
    _stall_ends: int | None = None
    _harness: Harness

    @property
    def running(self) -> bool:
        """Whether the gateway's process is there. It may be stalled, or on its way to a stop."""
        return self._harness.running

    def stall(self, duration: int) -> None:
        """Freeze the gateway as SIGSTOP does, while all else goes on. Stalls may overlap."""
        if not self.running:
            raise ValueError("the daemon is not running")
        if self.stalled_since is None:
            self._harness.freeze()
            self.stalled_since = self.now
            self._observe()
        self._stall_ends = max(self._stall_ends or 0, self.now + duration)

    def stop(self) -> None:
        """Stop the gateway as SIGTERM does, after ending any stall. All else runs on."""
        self._thaw()
        self._harness.stop()
        self._step(self.now)

    def kill(self) -> None:
        """End the gateway as SIGKILL does."""
        self._harness.kill()
        self.stalled_since = self._stall_ends = None
        self._step(self.now)

    def restart(self) -> None:
        """Start the gateway again, after `stop` or `kill`."""
        self._harness.open()
        self.awake_since = self.now

    def _thaw(self) -> None:
        if self.stalled_since is not None:
            self.stalled_since = self._stall_ends = None
            self.awake_since = self.now
            self._observe()
            self._harness.thaw()

    @abstractmethod
    def _observe(self) -> None: ...

    @abstractmethod
    def _step(self, deadline: int) -> None: ...
