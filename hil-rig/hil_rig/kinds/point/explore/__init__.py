"""A point under `hil-rig explore`."""
