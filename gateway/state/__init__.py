"""The formats of the files in a cabinet's state folder."""
