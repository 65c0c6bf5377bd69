"""A lower bound on the chance that takeovers finish a mission, whatever the timing.

Count the robots lost on each job: its owner and those that take it over. As `Job.assess` charges
them, the counts are independent of each other and of the timing, so their sum is a convolution.
A job is left for good only once all its takers are lost. So the mission succeeds if no robot goes
astray, and the sum is too small for that to befall any job that needs a taker.

The bound from a later lineup is at least what the bound from an earlier one still counts on. So a
dispatcher keeps its promise if it changes plans only for a bound that is no lower.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ...budget import Budget
from ...markov.precision import stated
from ...policy.data import PolicyData
from ...policy.plan import WAITING
from ...team.team import Team
from .cover import Cover
from .job import Job, Losses
from .lineup import Course, Lineup, first_lineup
from .roads import team_roads


def takeover_guarantee(policy: PolicyData) -> float | None:
    """For a dispatcher that starts on this policy; None for one of the multi-agent MDP."""
    if policy.team_probability is None or not policy.plans:
        return policy.team_probability
    rules, plan = policy.rules, policy.plans[0]
    lineup = first_lineup(rules, plan)
    cover = Cover(rules, team_roads(Team(rules, plan.start, Budget())), plan, lineup)
    return stated(success_bound(cover, lineup), policy.team_probability)


class _Fate(NamedTuple):
    """One way in which the work in hand on a job can end."""

    chance: float
    contribution: int
    losses: Losses
    most_lost: int  # in the whole crew, if the job is still to find its takers


def success_bound(cover: Cover, lineup: Lineup) -> float:
    """For a lineup that the rule has led to from the plan of `cover`.

    Tasks that were done for that plan's start count as done, so a plan may leave some out.
    """
    done = lineup.state.done | cover.plan.start.done
    lineup = lineup._replace(state=lineup.state._replace(done=done))
    if done | cover.planned != cover.rules.bits.all_done:
        return 0.0
    return math.prod(_Crew(cover, lineup, robots).bound() for robots in cover.crews)


class _Crew:
    def __init__(self, cover: Cover, lineup: Lineup, robots: list[int]) -> None:
        self._cover, self._lineup, self._robots = cover, lineup, robots
        self._alive = [robot for robot in robots if lineup.state.robots[robot]]
        self._elsewhere = lineup.state.done  # the tasks that this crew need not do
        for robot, share in cover.shares.items():
            self._elsewhere |= 0 if robot in robots else share
        self._own: dict[tuple[int, int], list[_Fate]] = {}
        self._takeovers = [
            self._fates(robot, course)
            for robot in self._alive
            if (course := lineup.courses[robot]) and lineup.contributions[robot] is not None
        ]
        for owner, tasks in lineup.orphans:
            if owner in robots and (left := tasks & ~lineup.state.done):
                job = cover.jobs[owner]
                stage = job.stage(left)
                spare = sum(ready <= stage for ready in self._ready(job, None))
                self._takeovers.append([_Fate(1.0, 0, job.losses[stage], spare - 1)])

    def bound(self) -> float:
        """Sums over the number lost. Numbers that the same fates allow share one convolution."""
        size, total, lost = len(self._alive), 0.0, 0
        while lost <= size:
            losses = self._losses(lost)
            lists = (*self._takeovers, *self._own.values())
            limits = (fate.most_lost for fates in lists for fate in fates if fate.most_lost >= lost)
            most = min(limits, default=size)
            total += sum(losses[lost : most + 1])
            lost = most + 1
        return total

    def _losses(self, lost: int) -> Losses:
        """Of the runs in which every job can do with so many robots lost."""
        cover, lineup = self._cover, self._lineup
        losses = [1.0] + [0.0] * len(self._alive)
        for fates in self._takeovers:
            losses = _convolve(losses, _sum(list(self._mix(fates, lost).values()), len(losses)))
        handed = {cover.plan.start.done: losses}  # by the tasks that the robots so far see to
        for robot in self._robots:
            after = defaultdict[int, list[Losses]](list)
            for done, before in handed.items():
                course, contribution = lineup.courses[robot], lineup.contributions[robot]
                if contribution is not None:
                    after[done | contribution].append(before)
                elif course:
                    for own, added in self._mix(self._own_fates(course, done), lost).items():
                        after[done | own].append(_convolve(before, added))
            handed = {done: _sum(ways, len(losses)) for done, ways in after.items()}
        every = cover.rules.bits.all_done
        return _sum([w for d, w in handed.items() if d | self._elsewhere == every], len(losses))

    def _mix(self, fates: list[_Fate], lost: int) -> dict[int, Losses]:
        ways = defaultdict[int, list[Losses]](list)
        for chance, contribution, losses, most_lost in fates:
            if most_lost >= lost:
                ways[contribution].append([chance * share for share in losses])
        return {own: _sum(lists, len(self._alive) + 1) for own, lists in ways.items()}

    def _own_fates(self, course: Course, done: int) -> list[_Fate]:
        cursor = course.part.entries.get(done, WAITING) if course.cursor < 0 else course.cursor
        if (key := (course.owner, cursor)) not in self._own:
            begun = course._replace(cursor=cursor)
            self._own[key] = self._fates(course.owner, begun) if cursor >= 0 else []
        return self._own[key]

    def _fates(self, robot: int, course: Course) -> list[_Fate]:
        state, local = self._lineup.state, self._lineup.state.robots[robot]
        assert local is not None
        found = self._cover.forecast(robot, course.part, course.cursor, local, state.done)
        size, fates = len(self._alive), []
        nothing = [0.0] * len(self._cover.shares)
        job = self._cover.jobs.get(course.owner)
        ready = list(self._ready(job, robot)) if job else []
        for (contribution, failed, left), chance in found.chances.items():
            if job and left:
                stage = job.stage(left)
                spare = sum(first <= stage for first in ready)
                fates.append(_Fate(chance, contribution, [0.0, *job.losses[stage]], spare))
            else:
                losses = [float(not failed), float(failed), *nothing]
                fates.append(_Fate(chance, contribution, losses, size))
        return fates

    def _ready(self, job: Job, runner: int | None) -> Iterator[int]:
        """For each taker that is left, the first stage at which it can take the job over."""
        return (job.takers[r] for r in self._alive if r != runner and r in job.takers)


def _sum(lists: list[Losses], size: int) -> Losses:
    return [sum(chances) for chances in zip([0.0] * size, *lists, strict=False)]


def _convolve(first: Losses, second: Losses) -> Losses:
    return [
        sum(first[own] * second[total - own] for own in range(total + 1))
        for total in range(len(first))
    ]
