"""The `auto` engine: chooses among the others."""
