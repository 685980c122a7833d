"""A signal's reserve filaments, searched by themselves."""
