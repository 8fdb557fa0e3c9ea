"""What a pack does in place of running, when PYEMPAQ_ACTION asks."""
