"""EULYNX SCI: the telegrams, their dialects, and the PDI connection that carries them."""
