"""Three checks for wrong-side outcomes: explore, faults and storm. `rules` says what one is."""
