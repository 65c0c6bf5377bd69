"""The robots of a spec that have a PRISM model in place of a map."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from ..errors import InputError
from ..logic.formula import Formula, Op, atom
from ..model.robot import Robot
from .documents.fields import Field
from .prism.atoms import Atom, resolve_atoms
from .prism.constants import constant_terms
from .prism.grouping import first_unbracketed, grouping_notes
from .prism.parser import parse_expression
from .prism.program import Program, build_program
from .prism.robots import ModelFiles, build_robots
from .prism.syntax import BUILT_IN_LABELS
from .text import file_beside


class SpecModels:
    """`entries` are by robot name. `constants` take precedence over the robots' own."""

    def __init__(
        self, entries: Mapping[str, Field], folder: Path, constants: Mapping[str, object]
    ) -> None:
        files = ModelFiles()
        models = {}
        for name, entry in entries.items():
            path = file_beside(folder, entry.key("model").file_name())
            with entry.key("model").blamed():
                models[name] = files.read(path)
        common = constant_terms(constants, models.values())
        self._programs: dict[str, Program] = {}
        self._atoms: dict[str, Atom] = {}
        built: dict[object, Program] = {}
        for name, entry in entries.items():
            values = {key: value.value for key, value in entry.key("constants").items()}
            with entry.key("constants").blamed():
                given = constant_terms(values, [models[name]])
            reward = entry.key("reward").text() if entry.key("reward").given else None
            settings = models[name].file, frozenset((given | common).items()), reward
            if settings not in built:
                with entry.blamed():
                    built[settings] = build_program(models[name], given | common, reward)
            self._programs[name] = built[settings]
        self.labels = {label.name for model in models.values() for label in model.labels}
        # An atom can also mean a variable, a constant or a formula.
        self.names = {variable.name for each in built.values() for variable in each.variables}
        for model in models.values():
            self.names.update(constant.name for constant in model.constants)
            self.names.update(formula.name for formula in model.formulas)
        self._finishes = [
            self._finish(word)
            for entry in entries.values()
            for word in entry.key("finish").one_or_more()
        ]

    def _finish(self, word: Field) -> Formula:
        """The aim of getting there, which keeps a dead end from being taken for failure."""
        name = word.name()
        with word.blamed():
            if name not in self.labels:
                self.add_expression(name)
        return Formula(Op.EVENTUALLY, (atom(name),))

    def add_expression(self, text: str) -> bool:
        """Makes a label of an atom such as `s=14`. Returns False if it seems to be a mere name.

        Raises InputError for an expression that no model can read.
        """
        written = f'"{text}"' if text in BUILT_IN_LABELS and text not in self.names else text
        with suppress(InputError):
            self._atoms[text] = Atom(parse_expression(written), "")
        if text not in self._atoms:
            return False
        try:
            resolve_atoms(list(self._programs.values()), {text: self._atoms[text]})
        except InputError:
            del self._atoms[text]
            if set(text).isdisjoint("=<>&|!"):
                return False
            raise
        return True

    def robots(
        self, tasks: Iterable[Formula], safety: Formula | None
    ) -> tuple[list[Robot], list[str]]:
        """The robots, and notes on them."""
        robots, notes = build_robots(self._programs, self._atoms, [*tasks, *self._finishes], safety)
        return robots, notes + grouping_notes(first_unbracketed(self._atoms.values()), "")
