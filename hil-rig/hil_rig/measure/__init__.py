"""Figures of the real daemon, taken from outside it, each beside a baseline from the same run."""
