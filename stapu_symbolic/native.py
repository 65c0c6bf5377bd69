"""Finds the compiled kernels."""

import sys
from pathlib import Path


def installed_copies(package: str) -> list[str]:
    """The package's folders on Python's path, to be added to its `__path__`.

    Inside a checkout, Python imports the sources, which have no compiled kernel beside them. So
    the copy that pip installed is searched too.
    """
    folders = (Path(entry, *package.split(".")) for entry in sys.path)
    return [str(folder) for folder in folders if folder.is_dir()]
