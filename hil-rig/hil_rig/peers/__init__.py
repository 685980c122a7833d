"""Those whom a cabinet talks to: the interlocking, the detectors and the cab's stations."""
