extends "res://tests/exit/busy_world.gd"
## Quits with the busy terrain still in the tree.
