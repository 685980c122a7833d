"""An exhaustive search of the real element code, held against invariants written apart from it."""
