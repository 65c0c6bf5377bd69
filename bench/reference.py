"""The reference cases, and generated missions like those of `sites/`."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from stapu_symbolic.errors import InputError
from stapu_symbolic.generate.recipe import Recipe

from .cases import Case, cases_in, generated_case

Reference = dict[str, Case]  # by "folder/name"

STORM_RIVALS = ("scale/cumberland-16", "scale/cumberland-16-varied", "scale/cumberland-20")
THOUSAND_TASKS = "scale/aisles-1000"
FORTY_TASKS = "scale/broughton-40"
NEVER_COMPLETE = "scale/aisles-100"  # its policy is so large that only a time limit ends it
FOUR_ROBOTS = "paper/robots4-formulas9-failures25"
EIGHT_ROBOTS = "paper/robots8-formulas9-failures25"

_site = partial(Recipe, risks="varied")
_warehouse = partial(_site, "warehouse", shelves=10, random_starts=True)
# Each has the size and the kind of its namesake in `sites/`. An office stands for Broughton.
SITES = {
    "warehouse-60": _warehouse(4, 60, 192),
    "warehouse-200-even": _warehouse(8, 200, 552, cross_aisles=1, risks="even"),
    "warehouse-1000": _warehouse(16, 1000, 2400, cross_aisles=2, shelves=12),
    "ring-100": _site("ring", 4, 100, 300),
    "grid-60": _site("grid", 4, 60, 225),
    "grid-150": _site("grid", 8, 150, 625),
    "office-150": _site("office", 8, 150, 163),
    "deliver-15": _warehouse(4, 15, 100, shelves=8, task_kind="deliver"),
    "mixed-60": _site("office", 6, 60, 163, task_kind="mixed", mixed_team=True),
    "slip-40": _warehouse(4, 40, 120, shelves=8, slips=30),
}


def load_reference(folder: Path) -> Reference:
    """Raises InputError if a case that a target names is not there."""
    reference = {
        f"{group.name}/{name}": replace(case, name=f"{group.name}/{name}")
        for group in sorted(folder.iterdir())
        for name, case in cases_in(group).items()
        if group.name != "faults"  # most of those are meant to be refused
    }
    for name in (*STORM_RIVALS, THOUSAND_TASKS, FORTY_TASKS, FOUR_ROBOTS, EIGHT_ROBOTS):
        if name not in reference:
            raise InputError(f"{folder}: has no {name}.toml. Give the reference cases' folder.")
    return reference


def site_cases(reference: Reference, seeds: int, folder: Path) -> list[Case]:
    """Those of `sites/`, if any, and then the generated ones for each seed from 1."""
    cases = [case for name, case in reference.items() if name.startswith("sites/")]
    for seed in range(1, seeds + 1):
        for name, recipe in SITES.items():
            case = generated_case(replace(recipe, seed=seed), folder)
            cases.append(replace(case, name=f"seed-{seed}/{name}"))
    return cases
