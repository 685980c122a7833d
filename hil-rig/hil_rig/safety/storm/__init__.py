"""Seeded random runs of a whole cabinet, each of them a list of scenario steps."""
