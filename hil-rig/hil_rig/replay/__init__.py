"""A recorded span as a scenario, so that a field incident becomes a bench test."""
