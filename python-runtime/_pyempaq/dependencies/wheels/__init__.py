"""Choose and unpack a lock's wheels, with no pip."""
