"""A signal's indicators: their lamps, the rules that join them to the head, and the report."""
