"""Field elements: commands and contacts in, coils and reports out, with no I/O and no clock."""
