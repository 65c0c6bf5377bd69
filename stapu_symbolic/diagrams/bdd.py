"""One typed face for `dd.cudd` and `dd.autoref`."""

import importlib
import operator
import os
import sys
import warnings
import weakref
from collections.abc import Iterable, Mapping
from functools import cache, reduce
from typing import Any, Protocol, Self

from ..budget import Budget
from ..errors import InputError, LimitError, did_you_mean

BACKENDS = ("cudd", "autoref")

# `dd.cudd` reports a leak, and leaks, if a reference cycle frees a manager before its functions. A
# caught exception is enough to make such a cycle. So managers wait here until they are empty.
_retired: list[Any] = []


class Bdd(Protocol):
    """A `dd` function. Compare it with `manager.false`: its truth value is always True."""

    @property
    def var(self) -> str | None: ...
    @property
    def level(self) -> int: ...
    @property
    def low(self) -> Self: ...
    @property
    def high(self) -> Self: ...
    @property
    def negated(self) -> bool: ...
    @property
    def dag_size(self) -> int: ...
    def __and__(self, other: Self) -> Self: ...
    def __or__(self, other: Self) -> Self: ...
    def __invert__(self) -> Self: ...
    def __le__(self, other: Self) -> bool: ...
    def equiv(self, other: Self) -> Self: ...


@cache
def _module(backend: str) -> Any:
    try:
        return importlib.import_module(f"dd.{backend}")
    except ImportError:
        return None


@cache
def _table_without_leak_check() -> type:
    """`dd.autoref` reports a leak if it is finalised before its functions. Python may do just that
    in a reference cycle, and the globals of any script that defines a function are one.
    """
    return type("BDD", (importlib.import_module("dd.bdd").BDD,), {"__del__": lambda _: None})


def free_retired_managers() -> None:
    for _ in range(len(_retired)):
        if len(manager := _retired.pop(0)):
            _retired.append(manager)


def resolve_backend(backend: str | None = None) -> str:
    """The back end asked for, else the one in STAPU_BDD, else the fastest installed."""
    backend = backend or os.environ.get("STAPU_BDD") or "auto"
    if backend == "auto":
        return "cudd" if _module("cudd") else "autoref"
    if backend not in BACKENDS:
        raise InputError(f"unknown BDD back end {backend!r}.{did_you_mean(backend, BACKENDS)}")
    if _module(backend) is None:
        raise InputError(f"dd.{backend} is not installed on this platform. Use 'autoref'.")
    return backend


class BddManager:
    """A `dd` manager, in `dd`, whose variables keep the order in which they are declared."""

    def __init__(self, variables: Iterable[str], backend: str | None = None) -> None:
        free_retired_managers()
        self.backend = resolve_backend(backend)
        self.variables = tuple(variables)
        self._module = _module(self.backend)
        if self.backend == "cudd":
            self.dd = self._module.BDD(memory_estimate=2**28, initial_cache_size=2**12)
            weakref.finalize(self, _retired.append, self.dd)
        else:
            self.dd = self._module.BDD()
            self.dd._bdd.__class__ = _table_without_leak_check()
        # dd.autoref, and our own walks, recurse once or twice for each variable.
        sys.setrecursionlimit(max(sys.getrecursionlimit(), 4 * len(self.variables) + 2000))
        self.dd.configure(reordering=False)
        self.dd.declare(*self.variables)
        self.true: Bdd = self.dd.true
        self.false: Bdd = self.dd.false
        self._limited = False

    def keep_within(self, budget: Budget) -> None:
        """Checks the budget. Past it, an operation of `dd.cudd` raises; see `is_out_of_memory`."""
        spare = budget.check()
        if self.backend == "cudd" and not self._limited:
            self.dd.configure(max_memory=spare + 1)
            self._limited = True

    def var(self, name: str) -> Bdd:
        variable: Bdd = self.dd.var(name)
        return variable

    def ite(self, condition: Bdd, then: Bdd, otherwise: Bdd) -> Bdd:
        choice: Bdd = self.dd.ite(condition, then, otherwise)
        return choice

    def cube(self, values: Mapping[str, bool]) -> Bdd:
        """The one assignment `values`. Built from the bottom up, which takes linear time."""
        cube = self.true
        for name in sorted(values, key=self.dd.level_of_var, reverse=True):
            cube &= self.var(name) if values[name] else ~self.var(name)
        return cube

    def union(self, functions: Iterable[Bdd]) -> Bdd:
        return reduce(operator.or_, functions, self.false)

    def intersection(self, functions: Iterable[Bdd]) -> Bdd:
        return reduce(operator.and_, functions, self.true)

    def restrict(self, function: Bdd, values: Mapping[str, bool]) -> Bdd:
        return self.dd.let(values, function) if values else function

    def substitute(self, function: Bdd, replacements: Mapping[str, Bdd]) -> Bdd:
        """Replaces all the variables at once."""
        return self.dd.let(replacements, function) if replacements else function

    def rename(self, function: Bdd, names: Mapping[str, str]) -> Bdd:
        return self.dd.let(names, function) if names else function

    def exists(self, variables: Iterable[str], function: Bdd) -> Bdd:
        projection: Bdd = self.dd.exist(set(variables), function)
        return projection

    def and_exists(self, left: Bdd, right: Bdd, variables: Iterable[str]) -> Bdd:
        if self.backend != "cudd":
            return self.exists(variables, left & right)
        product: Bdd = self._module.and_exists(left, right, set(variables))
        return product

    def count(self, function: Bdd, variables: Iterable[str]) -> int:
        """The exact number of satisfying assignments to `variables`, which cover the support."""
        return _count(function, {self.true: 1 << len(set(variables)), self.false: 0})

    def peak_nodes(self) -> int:
        """The most live nodes so far. `dd.autoref` keeps no peak: there, those not yet freed."""
        if self.backend != "cudd":
            return len(self.dd)
        with warnings.catch_warnings(action="ignore"):  # dd announces a change of units
            return int(self.dd.statistics()["peak_live_nodes"])


def _count(function: Bdd, known: dict[Bdd, int]) -> int:
    if function not in known:
        low, high = cofactors(function)
        known[function] = (_count(low, known) + _count(high, known)) // 2
    return known[function]


def cofactors(function: Bdd) -> tuple[Bdd, Bdd]:
    """The function with its top variable false, and true. `dd` leaves the complement to us."""
    if function.negated:
        return ~function.low, ~function.high
    return function.low, function.high


def count_nodes(functions: Iterable[Bdd]) -> int:
    """The distinct nodes of these BDDs, without the terminal. A complement shares its nodes."""
    seen, stack = set(), list(functions)
    while stack:
        function = stack.pop()
        node = ~function if function.negated else function
        if node.var is not None and node not in seen:
            seen.add(node)
            stack += node.low, node.high
    return len(seen)


def is_out_of_memory(error: BaseException) -> bool:
    """`dd.cudd` reports its memory limit as a null node."""
    from_cudd = isinstance(error, ValueError | RuntimeError) and "NULL" in str(error)
    return from_cudd or isinstance(error, MemoryError)


def limit_behind(error: Exception, budget: Budget) -> LimitError | None:
    """The limit that the error stands for; None if it is a fault.

    It has no traceback, whose frames would keep the diagrams alive.
    """
    if isinstance(error, LimitError):
        return error.with_traceback(None)
    return budget.exceeded() if is_out_of_memory(error) else None
