"""The head of a signal: the lamps that show its aspect."""
