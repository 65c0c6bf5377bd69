"""The multi-agent baseline: the best probability of any joint policy, and such a policy."""

from .result import JointOptimum
from .solve import joint_optimum

__all__ = ["JointOptimum", "joint_optimum"]
