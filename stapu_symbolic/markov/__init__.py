"""Numerics that everyone shares: tolerances, search, iteration, and exact solvers."""
