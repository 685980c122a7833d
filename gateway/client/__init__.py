"""Commands that talk to a running daemon."""

from gateway.client.clear import ask_to_clear
from gateway.client.status import look
