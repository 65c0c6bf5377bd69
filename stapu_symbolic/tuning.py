"""The thresholds that tune speed. No setting of them makes a stated figure untrue."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Tuning:
    """Tests pass other values, to reach on small missions the code that large ones take."""

    # --- Value engines: levels, mtbdd, explicit ---

    # The shortcuts. `Team.shortcuts_taken` has the names of those that have made a difference.
    collapse_regions: bool = True
    compare_codes: bool = True  # dominance between the states of a task's DFA
    round_trips: bool = True
    prune: bool = True
    reuse_values: bool = True
    sort_robots: bool = True
    share_digits: bool = True
    solve_in_layers: bool = True
    remove_detours: bool = True
    spot_obstacles: bool = True  # a visit out of reach ends the work at once

    few_tasks: int = 12  # bits of a progress; up to here, one solution serves every later state
    values_kept_for_few: int = 20_000  # robots' value functions, for reuse
    values_kept_for_many: int = 32
    unpruned_work: int = 1_500_000  # diagram operations: about the cost of the bounds for pruning
    # The limits to try, as shares above the least conceivable risk.
    pruning_slacks: tuple[float, ...] = (0, 0.005, 0.01, 0.02, 0.04, 0.08, 0.16)
    most_cut_rounds: int = 40  # of the linear programme for pruning
    spaces_kept: int = 4  # numberings of the task states, each with its index arrays
    layer_chunk: int = 1 << 17  # numbers in a temporary array, to fit the processor's cache
    stop_pairs_per_move: int = 16  # with more, sweeps are quicker than layers
    most_exact_states: int = 100_000  # of one robot, that exact policy iteration may list
    few_ties: int = 3_000  # team states on optimal policies; up to here, take the cheapest policy
    small_map: int = 400  # nodes; up to here, a route takes its safest leg first

    # --- frontier ---

    drop_dominated: bool = True
    drop_too_risky: bool = True  # nodes that cannot lead to a plan as good as the best so far
    narrow_frontier: int = 4  # places; up to here the engine is the first choice
    first_layer_nodes: int = 512  # on the narrowest maps
    proof_layer_nodes: int = 1 << 14  # the second round on a very narrow map
    layer_growth: int = 4  # from one round to the next
    replan_layer_nodes: int = 1 << 15  # the most, times a replan's effort

    # --- search ---

    search_seed: int = 0
    search_iterations: float = 30  # times the square of the number of stops
    most_search_work: float = 3e9  # of the longest round; a unit is a nanosecond or two
    most_sites: int = 12  # a label on more nodes than this has them put into so many groups

    # --- auto, and the bounds ---

    # Those of `explicit` are nominal seconds, as `ArrayWork` foretells them.
    quick_seconds: float = 0.05  # a mission that `explicit` solves in this time is trivial
    tiny_seconds: float = 0.01  # up to here `explicit` is as quick as any engine
    tiny_tasks: int = 24  # with more, that is not worth finding out
    longest_arrays: float = 10.0  # the most that `explicit` is given, for its memory's sake
    most_diagram_bytes: float = 1.5 * 2**30  # for a proof, if the first plan has a limit
    head_start: float = 0.05  # of the exact engine, before the second core joins in
    arrays_head_start: float = 0.5  # if `explicit` is to be done by then
    trivial_head_start: float = 2.0
    frontier_head_start: float = 0.2
    frontier_bounds_delay: float = 1.0  # the least
    bounds_delay: float = 6.0  # where the exact engine is the better hope for a proof
    replan_seconds: float = 2.0  # for an exact replan, times the chance of its state
    least_replan_seconds: float = 0.002  # about what a replan by search takes
    frontier_effort: float = 1e-4  # a replan with less goes to the search, which is quicker
    largest_landmark: int = 64  # nodes; a larger one tells next to nothing
    most_landmarks: int = 2_000  # the bound's table has their square
    quick_branch_nodes: int = 20  # for the bound that is found beside the search
    most_branch_nodes: int = 2_000

    # --- The guarantee and reallocation ---

    route_cases: int = 64  # the closed form for routes sums at most this many; 0: never use it
    least_joint_tracks: float = 1e4  # from here on, general robots are followed one by one
    listed_transitions: int = 200_000  # a chain of robots that wait is listed up to this size
    cycle_steps: int = 5_000  # images beyond those that a plan without cycles could take
    slice_nodes: int = 20_000  # in one diagram of exits
    listed_exits: int = 4_096  # with more than this, exits are listed only when wanted
    exits_drawn: int = 32  # at a time
    listing_ahead: float = (
        1.0  # an exit is listed before states this many times likelier are planned
    )
    kept_bytes: int = 40_000_000  # of the tables behind exits; others are made again when needed
    indexed_sets: int = 1_024  # of done tasks, for one plan
    last_looks: int = 100  # at open states after the last plan, to find the policy complete
    reuse_symmetric_plans: bool = True
    most_rounds: int = 50  # of passing a chance round a cycle of plans; then it is solved for
    least_tie_chance: float = 0.0123  # no round number, or rounding would decide for some states
    tie_robots: int = 4  # ties are scored for up to this many robots, or else
    tie_exits: int = 4  # for a first plan with up to this many exits,
    tie_states: int = 1 << 15  # if the regions times the task states are at most this,
    tie_nodes: int = 256  # and so are each robot's nodes
    prefer_sooner: bool = True  # search for a first plan as good, with a shorter makespan
    replan_share: float = 0.05  # of the time limit, for one replan at first
    retry_factor: float = 16.0  # a state that got no plan is put off by this, and gets more effort

    # --- Dispatch and simulation ---

    remembered_steps: int = 50_000  # of simulated runs in lock step; bounds the memory
    dispatch_effort: float = 0.004  # of a dispatcher's new plan, as a share of a first plan's

    # --- The multi-agent baseline ---

    joint_few_bits: int = 12  # of progress; up to here arrays beat diagrams on any map
    joint_narrow_width: int = 3  # of a map on which diagrams stay small
    joint_block_choices: int = 4096  # the rows of one sparse matrix, to fit the processor's cache
    joint_batch_layers: int = 32  # that are solved side by side, at the least
    joint_batch_states: int = 2**15  # few placements leave room for more layers in a batch
    joint_eliminated_states: int = 500  # a policy's chain with more goes to sparse LU
