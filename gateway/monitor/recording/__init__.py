"""The recording: writing it, reading it, and what is made from it."""
