"""Routing solvers, on the missions that are routing problems. They need the extra `peers`."""
