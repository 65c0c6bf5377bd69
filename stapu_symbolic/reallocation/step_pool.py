"""A policy can hold millions of steps, few of them distinct."""

from ..policy.plan import Part, Plan, Step


class StepPool:
    """Hash consing: equal steps, and equal routes, become one object."""

    def __init__(self) -> None:
        self._steps: dict[Step, Step] = {}
        self._parts: dict[tuple[Step, ...], Part] = {}

    def shared(self, plan: Plan) -> Plan:
        """An equal plan, made of the pool's objects."""
        return Plan(plan.start, tuple(part and self._part(part) for part in plan.parts))

    def _part(self, part: Part) -> Part:
        if not part.entries and (known := self._parts.get(part.steps)):
            return known
        steps = tuple(map(self._steps.setdefault, part.steps, part.steps))
        if part.entries:
            return Part(steps, part.entries)
        return self._parts.setdefault(steps, Part(steps))
