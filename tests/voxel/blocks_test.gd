extends "res://tests/harness/test_case.gd"
## Reading and editing blocks, and what is then drawn.

const Fixtures := preload("fixtures.gd")

var world: VoxelWorld


func test_a_new_node_builds_a_world_by_itself():
	world = VoxelWorld.new()
	add_child(world)
	await world.generation_finished
	check(world.find_children("*", "MeshInstance3D", true, false).size() > 50)
	check(world.find_children("*", "StaticBody3D", true, false).size() > 200)
	var feet := world.local_to_block(world.get_spawn_point() + Vector3.UP * 0.1)
	check(world.get_block(feet) == 0 and world.get_block(feet + Vector3i.DOWN) != 0)


func test_an_edit_shows_in_the_next_frame_on_both_sides_of_chunk_borders():
	_add_world()
	world.chunk_size = 16
	Fixtures.stream(world)
	world.get_child(0).frame_budget_ms = 0
	world.generate_now()
	var area := Fixtures.drawn_area(world)
	var corner := Fixtures.surface(world, 0, 0) + Vector3i.DOWN
	world.set_block(corner, 0)
	await frames(1)
	check_near(Fixtures.drawn_area(world), area + 4.0, 0.01)
	world.set_block(corner, 1)
	world.set_block(Vector3i(-1, corner.y - 20, -1), 0)
	await frames(1)
	check_near(Fixtures.drawn_area(world), area + 6.0, 0.01)


func test_a_tower_far_above_the_ground_is_drawn_in_the_next_frame():
	_add_world()
	var viewer := Fixtures.stream(world)
	viewer.position.y = 5000
	world.generate_now()
	check_eq(Fixtures.drawn_area(world), 0.0)
	world.fill_box(Vector3i(-1, 5000, -1), Vector3i(0, 5002, 0), 3)
	await frames(1)
	check_near(Fixtures.drawn_area(world), 32.0, 0.01)


func test_edits_outlast_unloading_and_need_no_loaded_chunk():
	_add_world()
	var viewer := Fixtures.stream(world)
	var home := viewer.position
	var far := Fixtures.surface(world, -5000, -7)
	check_eq(world.set_block(far, 12), OK)
	world.generate_now()
	var plain := Fixtures.drawn_area(world)
	world.set_block(Fixtures.surface(world, 3, 3), 4)
	viewer.position = Vector3(far)
	world.generate_now()
	check_eq(fmod(roundf(Fixtures.drawn_area(world)), 32 * 32), 4.0)
	viewer.position = home
	world.generate_now()
	check_near(Fixtures.drawn_area(world), plain + 4.0, 0.01)
	check_eq(world.get_block(far), 12)
	world.clear_edits()
	world.generate_now()
	check_eq([world.get_block(far), Fixtures.drawn_area(world)], [0, plain])


func test_fills_and_the_change_signal():
	_add_world()
	var changes := []
	world.blocks_changed.connect(
		func(bounds): changes.append([bounds, world.get_block(bounds.position)])
	)
	world.fill_box(Vector3i(4, 102, 6), Vector3i(-9, 100, 5), 7)
	world.fill_box(Vector3i(4, 102, 6), Vector3i(-9, 100, 5), 7)
	check_eq(changes, [[AABB(Vector3(0, 100, 5), Vector3(5, 3, 2)), 7]])
	world.block_size = 0.5
	world.fill_sphere(world.block_to_local(Vector3i(20, 110, 20)), 1.0, 60000)
	var row := range(17, 24).map(func(x): return world.get_block(Vector3i(x, 110, 20)))
	check_eq(row, [0, 60000, 60000, 60000, 60000, 60000, 0])


func test_a_ray_finds_the_block_and_its_face():
	_add_world()
	world.block_size = 2.0
	world.set_block(Vector3i(5, 120, 5), world.get_block_id("stone"))
	world.set_block(Vector3i(3, 120, 5), world.get_block_id("water"))
	var hit := world.raycast(Vector3(1, 241, 11), Vector3(3, 0, 0), 20)
	check_eq([hit.position, hit.normal, hit.distance], [Vector3i(5, 120, 5), Vector3i.LEFT, 9.0])
	check_eq([hit.point, hit.block], [Vector3(10, 241, 11), world.get_block_id("stone")])
	check_eq(world.raycast(Vector3(1, 241, 11), Vector3.RIGHT, 20, true).position.x, 3)
	check_eq(world.raycast(Vector3(1, 241, 11), Vector3.RIGHT, 8.9), {})


func test_chunk_size_and_the_order_of_block_types_change_no_block():
	_add_world("basic")
	var area := Rect2i(0, 0, 48, 128)
	var before := world.get_slice_image(area, 9).get_data()
	world.generate_now()
	var drawn := Fixtures.drawn_area(world)
	world.chunk_size = 11
	world.blocks.reverse()
	world.generate_now()
	check(world.get_slice_image(area, 9).get_data() == before)
	check_near(Fixtures.drawn_area(world), drawn, 0.5)


func test_previews_follow_the_settings():
	_add_world()
	var top := Fixtures.surface(world, 1, 1).y
	var highest := func():
		return world.get_layer_graph(0, 4, 0).map(func(band): return band.tops[1]).max()
	check_eq(highest.call(), top)
	world.layers[0].height_offset += 5
	check_eq(highest.call(), top + 5)
	check_eq(
		[world.get_block_image(1).get_size(), world.get_block_image(0) == null],
		[Vector2i(32, 32), true]
	)


func test_bad_input_is_refused_by_name_and_changes_nothing():
	_add_world()
	var refusals := [
		[world.set_block.bind(Vector3i.ONE, -1), "must be from 0 to 65534, but is -1"],
		[world.set_block.bind(Vector3i(-1, 0, 0), 1), "outside the world"],
		[world.fill_sphere.bind(Vector3.ONE, NAN, 1), "a radius of 0 or more"],
	]
	for refusal in refusals:
		check_eq(refusal[0].call(), ERR_INVALID_PARAMETER)
		check_contains(world.get_last_error(), refusal[1])
	Fixtures.stream(world)
	check_eq(world.fill_box(Vector3i.MIN, Vector3i.MAX, 1), ERR_INVALID_PARAMETER)
	check_eq(world.fill_sphere(Vector3.ZERO, INF, 1), ERR_INVALID_PARAMETER)
	check_eq(
		[world.get_block(Vector3i.MAX), world.raycast(Vector3.INF, Vector3.ZERO, NAN)], [0, {}]
	)
	check(not world.get_child(0).is_ready_at(Vector3.ONE * 1e30))
	world.get_spawn_point(Vector2(1e30, -1e30))
	world.layers.append(null)
	var top := Fixtures.surface(world, 1, 1)
	world.blocks[1].id = world.blocks[0].id
	check_contains(world.get_settings_problem(), "blocks[1].id: is")
	expect_error("has already")
	check_eq(world.generate_now(), ERR_INVALID_PARAMETER)
	check_eq(Fixtures.surface(world, 1, 1), top)
	expect_error("2048")
	check_eq(world.get_slice_image(Rect2i(0, 0, 1 << 30, 1 << 30), 0), null)


func test_every_preset_survives_a_settings_file():
	_add_world()
	var copy := Fixtures.world()
	add_child(copy)
	for preset in world.get_preset_names():
		world.apply_preset(preset)
		world.seed += 1
		check_eq(world.save_settings(scratch_path("a.json")), OK)
		check_eq(copy.load_settings(scratch_path("a.json")), OK)
		var area := Rect2i(0, 0, 48, 128)
		check(
			copy.get_slice_image(area, 5).get_data() == world.get_slice_image(area, 5).get_data(),
			preset
		)


func _add_world(preset := "flat"):
	world = Fixtures.world(preset)
	add_child(world)
