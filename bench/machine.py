"""The hardware and the software that the figures are from."""

import platform
import re
from importlib import metadata
from pathlib import Path

import psutil


def describe_machine() -> str:
    memory = psutil.virtual_memory().total / 2**30
    packages = ", ".join(map(_version, ("dd", "numpy", "stormpy", "ortools", "pyvrp")))
    return (
        f"{_processor()}, {psutil.cpu_count()} logical cores, {memory:.0f} GB; "
        f"{platform.system()}, Python {platform.python_version()}, {packages}"
    )


def _processor() -> str:
    details = Path("/proc/cpuinfo")
    model = details.exists() and re.search(r"model name\s*: (.+)", details.read_text())
    return model[1] if model else platform.processor() or platform.machine()


def _version(package: str) -> str:
    try:
        return f"{package} {metadata.version(package)}"
    except metadata.PackageNotFoundError:
        return f"no {package}"
