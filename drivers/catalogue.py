"""Every driver, by the name that a configuration gives it."""

from collections.abc import Mapping

from drivers.canopen.driver import Canopen
from drivers.device import Driver
from drivers.gpiod import Gpiod
from drivers.gpiozero import Gpiozero
from drivers.rpi_gpio import RpiGpio
from drivers.wire import Wire

DRIVERS: Mapping[str, type[Driver]] = {
    "wire": Wire,
    "gpiod": Gpiod,
    "gpiozero": Gpiozero,
    "RPi.GPIO": RpiGpio,
    "canopen": Canopen,
}
