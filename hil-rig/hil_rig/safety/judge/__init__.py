"""Holds a whole cabinet to the rules, by the plant's truth and the bytes of the telegrams."""

from hil_rig.safety.judge.cabinet import Judge
from hil_rig.safety.judge.ledger import Finding

__all__ = ["Finding", "Judge"]
