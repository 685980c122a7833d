"""What the cabinet says and hears on the cab bus."""
