"""Proven bounds on the team probability, which several engines use."""
