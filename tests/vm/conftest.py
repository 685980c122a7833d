# They reshape the machine that they run on. `make test-vm` runs them in one of their own.
collect_ignore = ["guest"]
