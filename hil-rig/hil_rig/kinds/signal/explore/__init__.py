"""A signal under `hil-rig explore`."""
