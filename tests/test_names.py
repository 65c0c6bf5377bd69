"""One name means one class, in the whole package. A leading underscore makes no difference."""

import ast
from collections import defaultdict

from support.shared import ROOT


def test_no_two_classes_share_a_name():
    files = defaultdict(list)
    for pattern in ("*.py", "*.pyi"):
        for file in (ROOT / "stapu_symbolic").rglob(pattern):
            for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
                if isinstance(node, ast.ClassDef):
                    files[node.name.lstrip("_")].append(str(file.relative_to(ROOT)))
    assert {"Team", "Diagram"} <= files.keys()
    assert {name: homes for name, homes in files.items() if len(homes) > 1} == {}
