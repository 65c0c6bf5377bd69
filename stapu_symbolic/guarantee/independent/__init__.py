"""Shortcuts for plans whose robots are independent until one of them breaks the plan."""
