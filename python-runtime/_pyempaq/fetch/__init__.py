"""What a pack gets from outside: tools, and another Python."""
