"""The search of the top of a signal, which joins its parts."""
