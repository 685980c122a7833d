"""The acknowledged link: one frame at a time, repeated until it is answered."""
