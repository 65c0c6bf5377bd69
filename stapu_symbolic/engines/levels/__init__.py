"""The `levels` engine: Dijkstra's algorithm on BDDs, for move-or-fail robots."""
