"""Module renaming: `module b = a [x=y] endmodule`."""

from ...errors import did_you_mean
from .faults import Fault
from .syntax import Declarations, Module


def written_out(model: Declarations) -> list[Module]:
    """The modules, where a copy has its base's commands and its own variables.

    The expressions keep the base's names: whoever resolves them applies the copy's `renaming`.
    """
    by_name: dict[str, Module] = {}
    for module in model.modules:
        if by_name.setdefault(module.name, module) is not module:
            raise Fault(module.line, f"two modules are named {module.name!r}. Rename one.")
    formulas = {formula.name for formula in model.formulas}
    for module in model.modules:
        _check_renaming(module, formulas)
    return [_copied(module, by_name) for module in model.modules]


def _check_renaming(copy: Module, formulas: set[str]) -> None:
    if len(dict(copy.renaming)) < len(copy.renaming):
        raise Fault(copy.line, f"module {copy.name} renames one name twice. Keep one renaming.")
    if named := sorted(formulas.intersection(name for pair in copy.renaming for name in pair)):
        raise Fault(
            copy.line,
            f"module {copy.name} has the formula {named[0]!r} in its renaming, which is not valid "
            "PRISM: formulas are written out before a module is copied. Use constants, or rename "
            "what the formula is made of.",
        )


def _copied(module: Module, by_name: dict[str, Module]) -> Module:
    """Follows a copy, or a copy of a copy, back to the original, and renames on the way out."""
    copies: dict[str, Module] = {}
    while module.base:
        if module.name in copies:
            raise Fault(module.line, f"module {module.name} is a copy of itself. Copy another.")
        if module.base not in by_name:
            hint = did_you_mean(module.base, by_name.keys() - {module.name})
            raise Fault(module.line, f"there is no module {module.base!r} to copy.{hint}")
        copies[module.name] = module
        module = by_name[module.base]
    for copy in reversed(copies.values()):
        module = _renamed(module, copy)
    return module


def _renamed(base: Module, copy: Module) -> Module:
    renaming = dict(copy.renaming)
    variables = []
    for variable in base.variables:
        if variable.name not in renaming:
            raise Fault(
                copy.line, f"module {copy.name} must rename the variable {variable.name!r}."
            )
        variables.append(variable._replace(name=renaming[variable.name], line=copy.line))
    both = renaming | {old: renaming.get(new, new) for old, new in base.renaming}
    return copy._replace(
        variables=tuple(variables), commands=base.commands, renaming=tuple(both.items())
    )
