"""The tags that name the tasks of a place."""

from ...model.mission import Mission
from .rendering import readable, shortened
from .task_places import Role
from .text_size import text_width

MOST_TAGS = 120  # a map with more marks of tasks names none
TAG_HEIGHT = 16
_NAMES_IN_A_TAG = 13  # characters; more tasks are counted
_ARROWS = {"pick_up": "↑", "visit": "", "drop_off": "↓"}


def tag_text(mission: Mission, role: Role, tasks: list[int]) -> str:
    names = [readable(mission.tasks[task].name) for task in tasks]
    text = ", ".join(names)
    if len(names) > 1 and len(text) > _NAMES_IN_A_TAG:
        text = f"for {len(names):,} tasks"
    return _ARROWS[role] + shortened(text)


def tag_width(text: str) -> int:
    return round(text_width(text, 11.5) + 8)
