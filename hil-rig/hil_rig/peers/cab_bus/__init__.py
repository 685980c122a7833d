"""The RS-485 pair of the cab bus, and the stations that the rig plays on it."""
