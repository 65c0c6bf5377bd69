"""The thresholds that tune speed. No setting of them makes a stated figure untrue."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Tuning:
    """Tests pass other values, to reach on small missions the code that large ones take."""

    # --- Value engines: levels, mtbdd, explicit ---

    collapse_regions: bool = True

    # --- monolithic ---

    # --- frontier ---

    # --- search ---

    # --- auto, and the bounds ---

    largest_landmark: int = 64  # nodes; a larger one tells next to nothing
    most_landmarks: int = 2_000  # the bound's table has their square
    quick_branch_nodes: int = 20  # for the bound that is found beside the search
    most_branch_nodes: int = 2_000

    # --- The guarantee and reallocation ---

    # --- Dispatch and simulation ---

    # --- The multi-agent baseline ---

    joint_few_bits: int = 12  # of progress; up to here arrays beat diagrams on any map
    joint_narrow_width: int = 3  # of a map on which diagrams stay small
    joint_block_choices: int = 4096  # the rows of one sparse matrix, to fit the processor's cache
    joint_batch_layers: int = 32  # that are solved side by side, at the least
    joint_batch_states: int = 2**15  # few placements leave room for more layers in a batch
    joint_eliminated_states: int = 500  # a policy's chain with more goes to sparse LU
