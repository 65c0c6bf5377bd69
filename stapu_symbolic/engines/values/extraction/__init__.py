"""Plans from values."""
