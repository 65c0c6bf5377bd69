"""The general method: symbolic image computation over the joint states of a plan."""
