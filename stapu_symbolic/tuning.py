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

    # --- The guarantee and reallocation ---

    # --- Dispatch and simulation ---

    # --- The multi-agent baseline ---
