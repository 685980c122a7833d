"""The results of scenarios, as files to hand over."""
