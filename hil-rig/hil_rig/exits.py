"""The exit statuses of `hil-rig`."""

FAILED = 1
BAD_INPUT = 2
INCOMPLETE = 3
"""Nothing failed, but something was skipped."""
