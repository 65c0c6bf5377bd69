"""The `mtbdd` engine: value iteration on multi-terminal diagrams, for any robots."""
