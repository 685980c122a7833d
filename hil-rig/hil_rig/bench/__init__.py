"""A gateway under test, between a plant and its interlockings."""
