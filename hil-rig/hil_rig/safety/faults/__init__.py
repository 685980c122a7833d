"""Every single fault of a cabinet, put in at every instant that matters, and what comes of it."""
