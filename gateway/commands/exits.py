"""The exit statuses."""

FAILED = 1
BAD_INPUT = 2
NOT_RUNNING = 3
NOT_KNOWN = 4
INTERRUPTED = 130
"""As a shell tells of SIGINT."""
