"""A signal's type file: a reader for each of its stanzas, and `top` for the whole."""
