"""What stays within the cabinet: the status feed, `clear`, and the cab bus with its socket."""
