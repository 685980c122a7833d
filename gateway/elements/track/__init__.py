"""Track sections."""
