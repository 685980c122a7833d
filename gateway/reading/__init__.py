"""Any of our files, from its bytes to values that know their lines. The rig uses it too."""
