"""The tables behind a plan's exits take more memory than the plan, and few are used again."""

from collections import OrderedDict
from collections.abc import Callable
from typing import Any, TypeVar

T = TypeVar("T")


class Recent:
    """A cache of about `most` bytes that drops what was least recently used."""

    def __init__(self, most: int) -> None:
        self._most, self._bytes = most, 0
        self._kept: OrderedDict[object, tuple[Any, int]] = OrderedDict()

    def get(self, owner: object, size: int, make: Callable[[], T]) -> T:
        """The owner's value, which takes about `size` bytes."""
        if owner in self._kept:
            self._kept.move_to_end(owner)
        else:
            while self._kept and self._bytes + size > self._most:
                _, (_, freed) = self._kept.popitem(last=False)
                self._bytes -= freed
            self._kept[owner] = make(), size
            self._bytes += size
        value: T = self._kept[owner][0]
        return value
