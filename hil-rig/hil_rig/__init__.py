"""The test bench: models of the trackside, an interlocking, and ways to run them."""
