"""Runs a plan on a fleet: each robot at its own pace, with an answer to all that can happen."""
