extends "res://tests/harness/test_case.gd"

const Fixtures := preload("fixtures.gd")

var terrain: TerrainGenerator
var streamer: ChunkStreamer
var camera: Camera3D


func test_the_ground_has_no_hole_or_overlap_while_flying_and_memory_stays_level():
	_add_world(1000)
	terrain.generate_now()
	var first: int = streamer.get_stats().loaded
	for frame in 150:
		camera.position += Vector3(3, 0, -2)
		await frames(1)
		for offset in [Vector2.ZERO, Vector2(40, -30), Vector2(-150, 90), Vector2(300, -200)]:
			var point: Vector2 = (
				Vector2(camera.position.x, camera.position.z) + offset + Vector2(0.5, 0.5)
			)
			check_eq(_footprints().filter(func(rect): return rect.has_point(point)).size(), 1)
	camera.position.x += 50000.0
	await wait_until(streamer.is_idle, 30)
	check(streamer.get_stats().loaded < first * 1.5)
	check_eq(
		terrain.find_children("*", "MeshInstance3D", true, false).size(),
		streamer.get_stats().mesh_chunks
	)


func test_the_view_reaches_eight_kilometres():
	_add_world(8000)
	terrain.generate_now()
	var footprints := _footprints()
	for turn in 24:
		var point := Vector2(7990, 0).rotated(turn * TAU / 24 + 0.01)
		check(footprints.any(func(rect): return rect.has_point(point)), str(point))
	check(footprints.size() < 600)


func test_chunks_are_announced_nearest_first_and_in_pairs():
	_add_world(64)
	streamer.collision_distance = 300
	var alive := []
	streamer.chunk_loaded.connect(func(bounds): alive.append(bounds))
	streamer.chunk_unloaded.connect(
		func(bounds):
			check(bounds in alive)
			alive.erase(bounds)
	)
	terrain.generate_now()
	check(alive.front().get_center().length() < alive.back().get_center().length())
	terrain.seed = 2
	camera.position.x = 200
	terrain.generate_now()
	check_eq(alive.size(), streamer.get_stats().collision_chunks)
	for bounds in alive:
		var middle: Vector3 = bounds.get_center()
		check(bounds.has_point(Fixtures.on_ground(terrain, middle.x, middle.z)))


func test_added_viewers_replace_the_camera_until_they_are_removed():
	_add_world(64)
	var viewers := [Node3D.new(), Node3D.new()]
	for index in 2:
		add_child(viewers[index])
		viewers[index].position.z = 2000.0 * (index + 1)
		streamer.add_viewer(viewers[index])
	check_eq(_ready_at([0, 2000, 4000]), [false, true, true])
	streamer.remove_viewer(viewers[0])
	check_eq(_ready_at([0, 2000, 4000]), [false, false, true])
	viewers[1].free()
	check_eq(_ready_at([0, 2000, 4000]), [true, false, false])


func test_a_streamer_makes_it_endless_and_taking_it_away_bounds_it_again():
	_add_world(200)
	camera.position = Vector3(0, 20, 100)
	check_eq(_ready_at([100, 128, 140]), [true, true, true])
	streamer.endless = false
	check_eq(_ready_at([100, 128, 140]), [true, true, false])
	streamer.free()
	terrain.generate_now()
	check_eq(_footprints().reduce(func(sum, rect): return sum.merge(rect)), Rect2(0, 0, 128, 128))


func test_ready_means_ready_for_the_current_settings():
	_add_world(64)
	terrain.generate_now()
	terrain.seed = 9
	check(not streamer.is_ready_at(Vector3.ZERO) and not streamer.is_idle())
	await wait_until(streamer.is_ready_at.bind(Vector3.ZERO), 30)


func test_with_no_budget_it_loads_one_chunk_a_frame():
	_add_world(64)
	terrain.generate_now()
	streamer.frame_budget_ms = 0
	streamer.view_distance = 200
	var loaded: int = streamer.get_stats().loaded
	while not streamer.is_idle():
		await frames(1)
		check(absi(streamer.get_stats().loaded - loaded) <= 1)
		loaded = streamer.get_stats().loaded


func _add_world(view_distance: float):
	terrain = Fixtures.bare()
	streamer = Fixtures.stream(terrain, view_distance)
	camera = Camera3D.new()
	camera.position.y = 20
	add_child(camera)
	add_child(terrain)


func _ready_at(zs: Array) -> Array:
	terrain.generate_now()
	return zs.map(func(z): return streamer.is_ready_at(Vector3(1, 0, z)))


func _footprints() -> Array:
	var boxes := Fixtures.shown(terrain).map(
		func(chunk): return chunk.transform * chunk.mesh.custom_aabb
	)
	return boxes.map(
		func(box): return Rect2(box.position.x, box.position.z, box.size.x, box.size.z)
	)
