"""The `search` engine: local search over each robot's order of stops, for any mission."""

from ...native import installed_copies

__path__ += installed_copies(__name__)
