"""Generic I/O."""
