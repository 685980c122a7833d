"""The recording: writing it, reading it, and what is made from it."""

from gateway.monitor.recording.events import GAP, START, Event, local_time
from gateway.monitor.recording.levels import Levels
from gateway.monitor.recording.reader import Recording
from gateway.monitor.recording.schema import RecordingError
from gateway.monitor.recording.typed_times import period
