"""Works on a request in further threads, so that the second core is in use.

The local search and the linear programme release the interpreter's lock. Nothing that uses a
decision diagram manager may run here, since those are not safe for threads.
"""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from ..budget import Budget, Deadline, OutOfTime
from ..diagrams.bdd import limit_behind
from .contract import Request, Solution

Work = Callable[[], Iterator[Solution]]

# A thread that returns from native code waits this long for the lock. Python's default is 5 ms.
_SWITCH_INTERVAL = 2e-4


class Background:
    def __init__(self, request: Request, budget: Budget) -> None:
        self._request, self._budget = request, budget
        self.needed = Deadline()  # passes once the request is solved, or given up
        self.errors: list[Exception] = []
        self._released = threading.Event()
        self._threads: list[threading.Thread] = []

    def start(self, work: Work, after: float = 0.0) -> None:
        """Offers what `work` yields. It begins `after` some seconds, if it is still needed then."""
        thread = threading.Thread(target=self._run, args=(work, after), daemon=True)
        thread.start()
        self._threads.append(thread)

    def wait(self) -> None:
        """Begins all work that is still held back, and returns when it is over."""
        self._released.set()
        for thread in self._threads:
            thread.join()

    def raise_faults(self) -> None:
        """Of the `errors`, those that are no limit. A limit only ends that thread's work."""
        for error in self.errors:
            if not limit_behind(error, self._budget):
                raise error

    def _run(self, work: Work, after: float) -> None:
        self._released.wait(after)
        request, budget = self._request, self._budget
        try:
            with suppress(OutOfTime), budget.until(request.deadline), budget.until(self.needed):
                budget.check()
                for solution in work():
                    request.offer(solution)
                    if request.best.solved:
                        self.needed.cancel()
                        break
        except Exception as error:
            self.errors.append(error)


@contextmanager
def background(request: Request, budget: Budget) -> Iterator[Background]:
    """No thread outlives the block. Call `raise_faults` afterwards."""
    threads, interval = Background(request, budget), sys.getswitchinterval()
    sys.setswitchinterval(min(interval, _SWITCH_INTERVAL))
    try:
        yield threads
    finally:
        if interval > _SWITCH_INTERVAL:
            sys.setswitchinterval(interval)
        threads.needed.cancel()
        threads.wait()
