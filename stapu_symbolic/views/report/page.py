"""The report: one HTML page that needs no network."""

from ...policy.policy import Policy
from ...semantics.progress import members
from .growth import PLOT, growth_chart
from .rendering import percent, render
from .scene import scene_of
from .script_data import MOST_STEPS, plans_that_fit, script_data
from .timeline import Timeline

_TIMELINE_WIDTH = 920
_ROUNDING = 1e-9  # a smaller difference of two figures may be noise


def report_html(policy: Policy, most_steps: int = MOST_STEPS) -> str:
    """The page holds the plans that fit in about `most_steps` steps."""
    scene = scene_of(policy)
    owners: list[list[str]] = [[] for _ in policy.mission.tasks]
    for robot, journey in zip(policy.mission.robots, scene.journeys, strict=True):
        for task in members(journey.tasks):
            owners[task].append(robot.name)
    loss = 1 - policy.guarantee - policy.uncovered
    timeline = Timeline(policy, scene.journeys, scene.stops, _TIMELINE_WIDTH)
    plans = plans_that_fit(policy, scene.plans_drawn, most_steps)
    return render(
        "page.html",
        policy=policy,
        scene=scene,
        timeline=timeline,
        owners=owners,
        loss=percent(loss)
        if loss > _ROUNDING
        else "Next to none"
        if policy.guarantee < 1
        else "0%",
        chart=growth_chart(policy),
        plot=PLOT,
        plans_held=len(plans),
        data=script_data(policy, plans, scene, timeline),
    )
