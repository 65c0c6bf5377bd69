"""Builds the native code. Everything else about the package is in pyproject.toml.

Each folder named `kernel` becomes the module `_kernel` of the package that holds it.
"""

from pathlib import Path

from pybind11.setup_helpers import ParallelCompile, Pybind11Extension
from setuptools import setup

PACKAGE = Path("stapu_symbolic")

ParallelCompile().install()
setup(
    ext_modules=[
        Pybind11Extension(
            ".".join([*kernel.parent.parts, "_kernel"]),
            sorted(map(str, kernel.glob("*.cpp"))),
            depends=sorted(map(str, kernel.glob("*.hpp"))),
            cxx_std=17,
        )
        for kernel in sorted(PACKAGE.rglob("kernel"))
    ]
)
