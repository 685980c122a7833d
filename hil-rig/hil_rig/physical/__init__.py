"""The bench whose plant is on real lines, wired to a gateway that runs by itself."""
