"""What a plan is worth when the robots run it side by side."""
