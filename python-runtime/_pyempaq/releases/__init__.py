"""What a program's publisher offers."""
