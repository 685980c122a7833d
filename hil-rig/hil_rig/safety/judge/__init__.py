"""Holds a whole cabinet to the rules, by the plant's truth and the bytes of the telegrams."""
