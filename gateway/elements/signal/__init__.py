"""Light signals."""
