"""RaSTA (DIN VDE V 0831-200): a supervised, ordered connection over one or two lossy bearers."""
