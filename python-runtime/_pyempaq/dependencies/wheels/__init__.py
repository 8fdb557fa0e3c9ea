"""Install a lock's wheels with no pip: choose, download and unpack them."""


class Doubt(Exception):
    """We cannot be sure of doing what pip would do, so pip or uv takes over."""
