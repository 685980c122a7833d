"""The frozen values that a cabinet is built from. They know nothing of YAML."""
