"""Tell the user of a new version. docs/architecture.md describes how its processes work together."""
