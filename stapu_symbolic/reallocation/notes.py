"""What the output says of how the guarantee was found."""

from collections import Counter

from ..guarantee.outcome import OutcomeMethod
from .loop import Reallocator

_METHODS = {
    OutcomeMethod.ROUTES: "in closed form",
    OutcomeMethod.CHAINS: "from each robot's own Markov chain",
    OutcomeMethod.IMAGES: "by image computation",
    OutcomeMethod.LISTING: "by listing the joint Markov chain, whose cycles are slow to follow",
}


def guarantee_notes(reallocator: Reallocator) -> list[str]:
    """What every user must be told."""
    if OutcomeMethod.BOUND not in _methods(reallocator):
        return []
    return [
        "The first plan's exact guarantee was not found before planning stopped. The guarantee "
        "given is a proven lower bound, all the rest counts as uncovered, and the expected cost is "
        "not known. The plan is whole: resume the policy to get the exact figures."
    ]


def method_notes(reallocator: Reallocator) -> list[str]:
    """What only says how the figures were computed."""
    notes, counts = [], _methods(reallocator)
    if not all(entry.plan.has_unique_switches for entry in reallocator.coverage.plans.values()):
        notes.append(
            "A switch is not unique: which tasks a robot leaves depends on chance. "
            "A robot whose part depends on that waits until it is known."
        )
    ways = [f"{counts[method]} {words}" for method, words in _METHODS.items() if counts[method]]
    if counts.keys() - {OutcomeMethod.ROUTES, OutcomeMethod.BOUND}:
        notes.append(f"The plans' outcomes were found exactly: {'; '.join(ways)}.")
    if reallocator.reused:
        notes.append(f"By symmetry, {reallocator.reused} of the plans repeat an earlier one.")
    return notes


def _methods(reallocator: Reallocator) -> Counter[OutcomeMethod]:
    return Counter(entry.outcome.method for entry in reallocator.coverage.plans.values())
