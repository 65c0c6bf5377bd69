"""The engines, which make a plan from a joint state and bound the best one."""
