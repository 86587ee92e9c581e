extends "res://tests/harness/test_case.gd"
## Which meshes are on show, frame by frame.

const Fixtures := preload("fixtures.gd")

var world: VoxelWorld
var viewer: Node3D
var streamer: ChunkStreamer


func set_up():
	world = Fixtures.yard()
	world.horizon_enabled = true
	world.detail_distance = 64
	add_child(world)
	viewer = Fixtures.stream(world, 600.0)
	streamer = world.find_children("*", "ChunkStreamer", false, false)[0]
	world.generate_now()


func test_all_ground_is_covered_exactly_once_in_every_frame_of_a_flight():
	var swaps := 0
	for frame in 150:
		viewer.position += Vector3(2.4, 0, -1.3) * (20 if frame == 80 else 1)
		var before := Fixtures.mesh_ids(world)
		await frames(1)
		swaps += int(Fixtures.mesh_ids(world) != before)
		var shown := _shown_bounds()
		for index in 60:
			var offset := Vector3.RIGHT.rotated(Vector3.UP, index * 2.4) * index * 4.0
			var point := (viewer.position + offset).floor() + Vector3(0.5, 0.0, 0.5)
			var covering := shown.filter(func(bounds): return bounds.has_point(point))
			if not check_eq(covering.size(), 1, "frame %d at %s" % [frame, point]):
				return
	check(swaps > 10)


func test_the_horizon_shows_what_is_built_far_away_and_what_was_left_behind():
	world.fill_box(Vector3i(400, 32, 0), Vector3i(401, 80, 1), 14)
	world.fill_box(Vector3i(2, 32, 2), Vector3i(2, 300, 2), 14)
	world.generate_now()
	for tower in [Vector3(401, 79, 1), Vector3(2.5, 299, 2.5)]:
		check(_shown_bounds().any(func(bounds): return bounds.has_point(tower)), str(tower))
	viewer.position.x = -420
	world.generate_now()
	check(_shown_bounds().any(func(bounds): return bounds.has_point(Vector3(2.5, 299, 2.5))))


func test_visited_chunks_stay_only_when_asked():
	for case in [[true, true], [false, true], [true, false]]:
		world.horizon_enabled = case[0]
		world.keep_visited_chunks = case[1]
		world.max_view_distance = 64
		for x in [0, 450]:
			viewer.position.x = x
			world.generate_now()
		var home := _shown_bounds().filter(func(it): return it.has_point(Vector3(5, 32, 5)))
		check_eq(home.any(func(bounds): return bounds.size.x < 33), case[1], str(case))
		check_eq(streamer.is_ready_at(Vector3(5, 31, 5)), case[1])


func test_an_edit_replaces_only_the_meshes_that_it_changes_and_all_in_one_frame():
	var before := Fixtures.mesh_ids(world)
	world.set_block(Vector3i(31, 32, 16), world.get_block_id("torch"))
	await wait_until(func(): return Fixtures.mesh_ids(world) != before, 10)
	var first := Fixtures.mesh_ids(world)
	await wait_until(streamer.is_idle, 10)
	check_eq(first.filter(func(id): return not id in before).size(), 3)
	check_eq(Fixtures.mesh_ids(world), first)


func _shown_bounds() -> Array:
	var meshes := world.find_children("*", "MeshInstance3D", true, false)
	var shown := meshes.filter(func(it): return it.visible)
	return shown.map(func(it): return (it.global_transform * it.get_aabb()).grow(0.0001))
