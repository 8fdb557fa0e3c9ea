"""Bring the newest of the files that `keep` names to whichever install starts. docs/architecture.md has the rules."""
