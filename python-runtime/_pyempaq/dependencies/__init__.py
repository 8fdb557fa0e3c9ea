"""The virtualenv, and pip or uv to fill it."""
