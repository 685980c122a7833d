"""Bytes to messages, and link state machines. Nothing here does I/O or reads a clock."""
