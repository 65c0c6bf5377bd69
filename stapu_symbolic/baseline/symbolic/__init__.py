"""The symbolic engine: one diagram over the task bits for each placement of the robots."""
