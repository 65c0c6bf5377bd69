"""What a step does, when a robot may rest, when a mission ends, and whether waiting matters."""
