"""The whole team MDP as `dd` functions, for research and for the engine `monolithic`."""

from .mdp import SymbolicTeamMdp

__all__ = ["SymbolicTeamMdp"]
