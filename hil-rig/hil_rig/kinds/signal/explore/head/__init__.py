"""A signal's head, searched by itself."""
