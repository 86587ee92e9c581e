extends "terrain_drawing_bench.gd"
## The draw calls of `overworld` out to 4 km, with the demo's sun and shadows.
# renderers: gl_compatibility


func _report():
	terrain.free()
	var world := VoxelWorld.new()
	world.apply_preset("overworld")
	world.add_child(ChunkStreamer.new())
	world.get_child(0).view_distance = 4000
	viewport.add_child(world)
	generator = world
	camera.far = 4000
	print("A 4 km view, 16:9 at 75°, worst of 4 bearings. Draw calls include those for shadows.")
	Measure.header(["View", "Draw calls", "Triangles", "Shadow triangles"])
	for height in [1.7, 150]:
		camera.position = world.get_spawn_point() + Vector3.UP * height
		var counts := []
		for yaw in [0, 90, 180, 270]:
			counts.append(await _count(yaw))
		_print_row("%s m over the spawn point" % height, counts.max())
