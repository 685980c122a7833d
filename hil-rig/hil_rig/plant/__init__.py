"""Electrical models of relays, point machines and lamps. They do no I/O and read no clock."""
