"""The joint policy as users hold it."""

import os
from dataclasses import dataclass

from ..atomic import write_text
from .data import PolicyData
from .policy_json import policy_text
from .run import Run


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Policy(PolicyData):
    """Immutable, and complete in itself: it holds the mission and the robots' models."""

    def start(self) -> Run:
        """A new run, independent of all others."""
        return Run(self)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes JSON, whole or not at all. Raises InputError if the file cannot be written."""
        write_text(path, policy_text(self))

    def __repr__(self) -> str:
        return f"<Policy of {len(self.plans)} plans with guarantee {self.guarantee:.6g}>"
