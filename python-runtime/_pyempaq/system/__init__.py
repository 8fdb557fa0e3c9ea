"""Files, locks and processes, as each operating system has them."""
