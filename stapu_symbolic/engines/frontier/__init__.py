"""The `frontier` engine: a decision diagram over the links of the map, for visits."""

from ...native import installed_copies

__path__ += installed_copies(__name__)
