"""The size limits on input. `docs/limits.md` lists them."""

FILE_BYTES = 256 * 2**20
FORMULA_NESTING = 200
STEP_BOUND = 4_000
DFA_STATES = 5_000
DFA_EDGES = 100_000
DFA_DIAGRAM_NODES = 200_000
ROBOT_STATES = 300_000
PRISM_TRANSITIONS = 3_000_000
EXPRESSION_NESTING = 150
EXPRESSION_TERMS = 200_000  # in one PRISM expression, once its formulas are written out
YAML_NESTING = 200
YAML_ALIAS_VALUES = 50_000_000  # that a file's aliases stand for, in all
