"""Why a daemon could not start."""


class StartError(Exception):
    """The text names the link or device, and the cause."""


class InUse(StartError):
    """Another daemon has what this one needs."""
