"""Broken-rail detectors, and the blocks that their reports close."""
