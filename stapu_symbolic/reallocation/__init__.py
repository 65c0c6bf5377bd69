"""The anytime loop that plans for failures, likeliest first."""
