"""A PRISM model on one of Storm's engines."""

import time
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from .outcome import Outcome, Status


class StormSetting(NamedTuple):
    """For Sylvan, the one diagram library that stormpy offers. The defaults are the fastest found.

    Sylvan clears its whole tables again and again, so they should be no larger than is needed.
    """

    table_megabytes: int = 128
    threads: int = 1  # 0 for one on each core


STORM_DEFAULT = StormSetting(4096, 0)  # as on Storm's command line


@dataclass(frozen=True)
class StormJob:
    """By plain value iteration: Storm's sound methods and its policy iteration are slower."""

    engine: str
    model: str
    query: str
    setting: StormSetting

    def run(self, folder: Path) -> Outcome:
        import stormpy

        path = folder / "model.prism"
        path.write_text(self.model, encoding="utf-8")
        engine = stormpy.Engine[self.engine.removeprefix("storm-").upper()]
        settings = stormpy.Environment()
        settings.dd().sylvan().maximal_memory = self.setting.table_megabytes
        settings.dd().sylvan().number_of_threads = self.setting.threads
        building = None if engine == stormpy.Engine.SPARSE else settings

        began = time.perf_counter()
        program = stormpy.parse_prism_program(path)
        query = stormpy.parse_property(self.query, program)
        model = stormpy.build_model(program, query, engine=engine, environment=building)
        values = stormpy.model_checking(
            model, query, engine=engine, environment=settings, only_initial_states=True
        )
        value = float(stormpy.filter_initial_states(values, model).get_max())
        seconds = time.perf_counter() - began
        return Outcome(
            self.engine, Status.OK, value, seconds, size=model.nr_states, size_unit="states"
        )
