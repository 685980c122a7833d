"""Timing diagrams, for the page and for the rig's reports."""
