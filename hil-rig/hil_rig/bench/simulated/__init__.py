"""The bench whose gateway runs in this process."""
