"""One file per family of I/O device, behind the interface in `drivers.device`."""
