"""The speed targets on the paper's missions and on those with many tasks."""

from ...session import Session
from . import first_plans, policies
from .engine_choice import auto_against_the_best
from .verdicts import unit_text, write_verdicts


def targets(session: Session) -> None:
    first = [*first_plans.at_scale(session), first_plans.levels_alone(session)]
    whole = [*policies.complete_policies(session), *policies.guarantees(session)]
    whole.append(policies.time_limit_kept(session))
    choice, details = auto_against_the_best(session)
    sections = {
        "First plans": [*first, choice],
        "Policies": whole,
        "Start-up": list(first_plans.start_up(session)),
    }
    method = (
        f"{unit_text(session)} Other times are of the whole process with `--engine auto`, unless "
        "stated."
    )
    write_verdicts(session, "targets", "Speed targets", method, sections, details)
