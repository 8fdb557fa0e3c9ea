"""A pack's commands on the user's PATH, and the versions that they can be moved between."""
