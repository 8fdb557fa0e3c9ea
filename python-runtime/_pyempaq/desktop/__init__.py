"""The program's entry in the system's menu."""
