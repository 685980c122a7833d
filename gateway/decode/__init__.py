"""Explains telegrams, frames and captures. The daemon imports none of it."""
