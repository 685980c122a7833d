"""What the readers of the kinds share."""
