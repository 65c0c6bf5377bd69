"""What a generated mission is made from."""

from dataclasses import dataclass, fields

from ..errors import InputError, did_you_mean
from .layouts import KINDS, MapSize

MOST_PLACES = 300_000
RISKS = ("even", "varied")
TASK_KINDS = ("visit", "deliver", "mixed")
_PLACES_PER_TARGET = 3
_SHELVES = 4
_MOST_ACROSS = 300  # cross aisles, or shelves between two of them


@dataclass(frozen=True)
class Recipe:
    """The fields are the options of `stapu generate`. Raises InputError if one is out of range."""

    kind: str
    robots: int = 4
    tasks: int = 8
    places: int | None = None
    failure_points: int | None = None
    success: float | None = None
    varied: bool = False
    hazard: bool = False
    seed: int = 0
    cross_aisles: int | None = None
    shelves: int | None = None
    risks: str | None = None
    task_kind: str | None = None
    random_starts: bool = False
    mixed_team: bool = False
    slips: int | None = None

    def __post_init__(self) -> None:
        if self.kind not in KINDS:
            raise InputError(
                f"no kind of map is named {self.kind!r}.{did_you_mean(self.kind, KINDS)}"
            )
        most_tasks = MOST_PLACES // _PLACES_PER_TARGET
        for flag, count, least, most in (
            ("--robots", self.robots, 1, most_tasks),
            ("--tasks", self.tasks, 1, most_tasks),
            ("--places", self.places, 2, MOST_PLACES),
            ("--failure-points", self.failure_points, 0, MOST_PLACES),
            ("--cross-aisles", self.cross_aisles, 0, _MOST_ACROSS),
            ("--shelves", self.shelves, 1, _MOST_ACROSS),
            ("--slips", self.slips, 0, MOST_PLACES),
        ):
            if count is not None and not least <= count <= most:
                raise InputError(f"{flag} is {count}, and must lie between {least} and {most}.")
        if self.success is not None and not 0 < self.success <= 1:
            raise InputError(f"--success is {self.success}, and must be above 0 and at most 1.")
        self._check_choices()

    def _check_choices(self) -> None:
        for flag, choice, known in (
            ("--risks", self.risks, RISKS),
            ("--task-kind", self.task_kind, TASK_KINDS),
        ):
            if choice is not None and choice not in known:
                raise InputError(f"{flag} cannot be {choice!r}.{did_you_mean(choice, known)}")
        if self.kind != "warehouse" and (self.cross_aisles, self.shelves) != (None, None):
            raise InputError("only a warehouse has --cross-aisles and --shelves. Leave them out.")
        if self.risks and (self.varied or self.failure_points is not None):
            raise InputError(
                "--risks gives every place its chance. Leave out --failure-points and --varied."
            )

    @property
    def formulas(self) -> list[str]:
        """One for each task, with `{}` for each place that it names."""
        visit, delivery, either = "F {}", "F ({} & F {})", "F ({} | {})"
        cycles = {"deliver": [delivery], "mixed": [delivery, visit, either, visit]}
        cycle = cycles.get(self.task_kind or "visit", [visit])
        return [cycle[task % len(cycle)] for task in range(self.tasks)]

    @property
    def targets(self) -> int:
        """How many places the tasks name."""
        return sum(formula.count("{}") for formula in self.formulas)

    @property
    def size(self) -> MapSize:
        places = self.places or _PLACES_PER_TARGET * (self.targets + self.hazard)
        return MapSize(places, self.cross_aisles or 0, self.shelves or _SHELVES)

    @property
    def command(self) -> str:
        """The command line that makes this mission."""
        words = ["stapu generate", self.kind]
        for field in fields(self)[1:]:
            flag, value = f"--{field.name.replace('_', '-')}", getattr(self, field.name)
            if value is True:
                words.append(flag)
            elif value is not None and value is not False:
                words.append(f"{flag} {value}")
        return " ".join(words)
