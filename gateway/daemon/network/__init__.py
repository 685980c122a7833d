"""The bearers of the links: UDP, TCP and TLS."""

from gateway.daemon.network.bearers import Bearers
from gateway.daemon.network.strangers import Strangers
