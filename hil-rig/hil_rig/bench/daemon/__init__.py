"""The bench whose gateway is the real daemon, which it starts and stops."""
