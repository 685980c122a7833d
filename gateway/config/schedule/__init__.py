"""What `fieldgate check` prints."""
