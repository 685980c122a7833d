"""The whole behaviour of a cabinet: links joined to elements, with no I/O and no clock."""

from gateway.cabinet.alarms import COVERED
from gateway.cabinet.attendant import Attendant
from gateway.cabinet.cabinet import STOP_TIME, Cabinet
from gateway.cabinet.link_types import link_for
