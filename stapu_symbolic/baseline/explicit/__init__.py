"""The explicit engine: one NumPy array entry for each state."""
