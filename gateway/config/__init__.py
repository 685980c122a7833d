"""A cabinet's file as a whole: to checked settings, and back to a wiring table."""
