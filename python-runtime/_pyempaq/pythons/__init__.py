"""Which Python runs a pack: what makes one good, where others are found, and the choice among them."""
