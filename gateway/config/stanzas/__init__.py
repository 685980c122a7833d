"""One reader for each stanza of a cabinet's file, other than those of the elements."""
