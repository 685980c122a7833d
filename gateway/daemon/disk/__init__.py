"""Reading and writing the state folder."""
