"""What the user sees of the setup: messages, a progress line, a window."""
