"""The bearers of the links: UDP, TCP and TLS."""
