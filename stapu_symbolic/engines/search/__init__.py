"""The `search` engine: local search over each robot's order of stops, for any mission."""
