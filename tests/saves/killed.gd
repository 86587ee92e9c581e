extends SceneTree
## Saves ever more blocks until it is killed. The argument is the save's folder.


func _initialize():
	var folder := OS.get_cmdline_user_args()[0]
	var world := VoxelWorld.new()
	world.apply_preset("flat")
	for turn in range(1, 100_000):
		world.fill_box(Vector3i(0, 100, 0), Vector3i(127, 101, 127), 1 + turn % 2)
		world.set_game_data({block = 1 + turn % 2})
		world.seed = 1 + turn % 2
		world.save_world(folder)
	quit()
