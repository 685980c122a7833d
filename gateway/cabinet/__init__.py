"""The whole behaviour of a cabinet: links joined to elements, with no I/O and no clock."""
