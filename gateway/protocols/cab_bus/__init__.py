"""The RS-485 bus between two train protection units (ATP) and two driver displays (MMI)."""

from gateway.protocols.cab_bus.buttons import Buttons
from gateway.protocols.cab_bus.frames import Kind, Record, Role, decode
from gateway.protocols.cab_bus.settings import CYCLE, SLOT, BusSettings
from gateway.protocols.cab_bus.station import Station
