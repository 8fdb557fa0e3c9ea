"""The runtime of a pack: it sets the program up and starts it. It begins in __main__.py."""
