"""The `frontier` engine: a decision diagram over the links of the map, for visits."""
