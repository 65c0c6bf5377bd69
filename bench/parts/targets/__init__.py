"""The project's targets, measured on the reference cases and on generated sites."""
