"""The read-only page, and the server of it and of the metrics."""
