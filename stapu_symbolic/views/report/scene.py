"""All that the map shows at the start of a mission. `templates/map.svg` draws it."""

from weakref import WeakKeyDictionary

from ...policy.policy import Policy
from ..stops import task_stops
from .canvas import make_canvas
from .forecast import forecast
from .headlines import headlines
from .labels import place_labels
from .legend import legend
from .strokes import link_paths, look, route_paths, token_points
from .work import task_marks


class Scene:
    """It keeps no reference to the policy, so that `scene_of` does not keep that alive."""

    def __init__(self, policy: Policy) -> None:
        self.mission = policy.mission
        self.headlines = headlines(policy)
        self.canvas = canvas = make_canvas(policy.mission)
        self.journeys, self.plans_drawn = forecast(policy)
        routes, self.stops, stop_spots = [], [], set()
        for robot, journey in enumerate(self.journeys):
            routes.append([canvas.spots_of[robot][state] for state in journey.states])
            self.stops.append(task_stops(policy, robot, journey.states, journey.tasks))
            stop_spots |= {routes[robot][stop.position] for stop in self.stops[robot]}
        self.looks = [look(robot, canvas.sizes) for robot in range(len(routes))]
        self.links = link_paths(canvas)
        self.routes = route_paths(canvas, routes)
        self.tokens = token_points(canvas, [route[0] if route else None for route in routes])
        shares = [journey.ahead for journey in self.journeys]
        self.marks = task_marks(canvas, routes, shares, stop_spots)
        self.labels = place_labels(policy.mission, canvas, routes, self.tokens, self.marks)
        someone_waits = any(journey.waits for journey in self.journeys)
        self.legend = legend(canvas, self.links, someone_waits=someone_waits)

    @property
    def unnamed_marks(self) -> int:
        """How many marks of tasks have no tag, for want of room."""
        tagged = sum(label.mark is not None for label in self.labels)
        return sum(mark.named for mark in self.marks) - tagged


_scenes: WeakKeyDictionary[Policy, Scene] = WeakKeyDictionary()


def scene_of(policy: Policy) -> Scene:
    """The page and the picture of one policy share their scene: a large map is laid out once."""
    if policy not in _scenes:
        _scenes[policy] = Scene(policy)
    return _scenes[policy]
