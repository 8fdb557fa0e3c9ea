"""The user's files: those that `keep` names follow them, and none is destroyed. docs/architecture.md has the rules."""
