extends "res://tests/exit/busy_world.gd"
## Frees the busy terrain, then quits at once or a few frames later.


func _interrupt(terrain: TerrainGenerator) -> void:
	if round_number % 4 < 2:
		terrain.free()
	else:
		terrain.queue_free()
	for _frame in round_number % 3:
		await process_frame
