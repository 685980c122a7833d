"""What a link counts, and what it tells the maintainer. None of it is sent to the peer."""

from bisect import bisect_left
from collections.abc import Callable
from itertools import pairwise

from gateway.protocols.link import LinkEvent, Notice, Notices
from gateway.protocols.rasta.settings import RastaSettings
from gateway.times import MS

_ERRORS = (
    "length_errors",
    "check_code_errors",
    "safety_code_errors",
    "type_errors",
    "address_errors",
    "sn_errors",
    "sn_range_errors",
    "cs_errors",
    "ts_errors",
)
_TRAFFIC = (
    "connections",
    "pdus_sent",
    "pdus_received",
    "messages_sent",
    "messages_delivered",
    "retransmissions_requested",
    "retransmissions_served",
)


class Diagnostics:
    """The safety layer's counters and histograms: in total, and by window of N_diagWindow PDUs."""

    def __init__(self, settings: RastaSettings, emit: Callable[[LinkEvent], None]) -> None:
        self._emit = emit
        self._window_size = settings.n_diag_window
        # An idle link's round trip includes up to T_h of waiting, so T_h sets the scale.
        self._limits = [halves * max(settings.t_h // MS // 2, 1) for halves in (1, 2, 3, 4)]
        bins = [f"{low + 1}_to_{high}_ms" for low, high in pairwise([-1, *self._limits])]
        bins.append(f"over_{self._limits[-1]}_ms")
        self._rtd_bins = [f"t_rtd_{name}" for name in bins]
        self._alive_bins = [f"t_alive_{name}" for name in bins]
        self.totals = dict.fromkeys([*_TRAFFIC, *_ERRORS, *self._rtd_bins, *self._alive_bins], 0)
        self._at_window_start = self.totals.copy()
        self._timed = 0
        self.notices = Notices(emit)  # each topic once, until the link next comes up

    def count(self, name: str) -> None:
        self.totals[name] += 1

    def timed(self, t_rtd: int, t_alive: int) -> None:
        """Record an accepted HB, Data or RetrData."""
        self.totals[self._rtd_bins[bisect_left(self._limits, t_rtd)]] += 1
        self.totals[self._alive_bins[bisect_left(self._limits, t_alive)]] += 1
        self._timed += 1
        if self._timed >= self._window_size:
            self.end_window()

    def end_window(self) -> None:
        """Report the window if it saw an error or a slow round trip, and start the next."""
        window = {name: total - self._at_window_start[name] for name, total in self.totals.items()}
        if any(window[name] for name in (*_ERRORS, self._rtd_bins[-1])):
            names = (*_ERRORS, *self._rtd_bins, *self._alive_bins)
            figures = ", ".join(f"{name} {window[name]}" for name in names if window[name])
            self._emit(Notice(f"over the last {self._timed} PDUs accepted: {figures}"))
        self._at_window_start = self.totals.copy()
        self._timed = 0

    def connected(self) -> None:
        self.count("connections")
        self.notices.forget()
        self._at_window_start = self.totals.copy()
