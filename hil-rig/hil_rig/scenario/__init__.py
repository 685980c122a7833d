"""Scenarios: their file format, their steps, and running them on a bench."""
