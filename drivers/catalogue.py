"""Every driver, by the name that a configuration gives it. Only those in use are imported."""

from importlib import import_module

from drivers.device import Driver

DRIVERS = {
    "wire": ("drivers.wire", "Wire"),
    "gpiod": ("drivers.gpiod", "Gpiod"),
    "gpiozero": ("drivers.gpiozero", "Gpiozero"),
    "RPi.GPIO": ("drivers.rpi_gpio", "RpiGpio"),
    "canopen": ("drivers.canopen.driver", "Canopen"),
}


def driver_named(name: str) -> type[Driver]:
    module, kind = DRIVERS[name]
    driver: type[Driver] = getattr(import_module(module), kind)
    return driver
