"""Decision diagrams: the only code that touches `dd` or the native kernel."""

from ..native import installed_copies

__path__ += installed_copies(__name__)
