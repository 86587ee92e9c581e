extends "res://tests/harness/test_case.gd"
## What a game waits for: a teleport, a prepared area and maps.

const Blocks := preload("../voxel/fixtures.gd")
const Fixtures := preload("fixtures.gd")
const Towns := preload("../settlement/fixtures.gd")


func test_a_teleport_is_reported_like_a_new_world_and_a_journey_is_not():
	for world in [Fixtures.bare(), Blocks.world()]:
		var streamer := ChunkStreamer.new()
		streamer.view_distance = 64.0
		world.add_child(streamer)
		var viewer := Node3D.new()
		world.add_child(viewer)
		streamer.add_viewer(viewer)
		add_child(world)
		await world.generation_finished
		var ratios := Fixtures.record(world.generation_progress)
		var ends := Fixtures.record(world.generation_finished)
		for step in 30:
			viewer.position.x += 10.0
			await frames(1)
		await wait_until(streamer.is_idle, 30.0)
		check_eq([ratios, ends], [[], []])
		viewer.position.z = 5000.0
		await wait_until(func(): return not ends.is_empty(), 30.0)
		check(streamer.is_idle() and ratios[-1] == 1.0)


func test_prepared_areas_are_announced_in_order_for_the_world_as_it_then_is():
	var terrain := Towns.village()
	add_child(terrain)
	var areas := [Rect2(-900, -900, 1800, 1800), Rect2(5000, 0, 0, 0)]
	var done := Fixtures.record(terrain.prepared)
	for area in areas:
		check_eq(terrain.prepare(area), OK)
	terrain.seed += 1
	check_eq(done, [])
	await wait_until(func(): return done.size() == 2, 100.0)
	check_eq(done, areas)
	for area in [Rect2(0, 0, 9000, 1), Rect2(NAN, 0, 1, 1)]:
		check_eq(terrain.prepare(area), ERR_INVALID_PARAMETER)
		check_contains(terrain.get_last_error(), "area: must be finite and at most 8192")


func test_blocks_can_be_prepared():
	var world := Blocks.world()
	add_child(world)
	var area := AABB(Vector3.ZERO, Vector3(48, 128, 48))
	check_eq(world.prepare(area), OK)
	check_eq(await world.prepared, area)
	check_eq(world.prepare(area.grow(100.0)), ERR_INVALID_PARAMETER)


func test_map_tiles_all_arrive_and_make_up_the_whole_map():
	var terrain := Fixtures.bare()
	terrain.layers[0].scale = Vector2(700, 700)
	Fixtures.stream(terrain, 32.0)
	add_child(terrain)
	var tiles := Fixtures.record(terrain.map_ready)
	for side in [48.0, 200.0, 4000.0]:
		tiles.clear()
		var corner := Vector2(-13, 7)
		for cell in [Vector2(0, 0), Vector2(1, 0), Vector2(0, 1), Vector2(1, 1)]:
			terrain.request_map(Rect2(corner + cell * side, Vector2.ONE * side), Vector2i(64, 64))
		await wait_until(func(): return tiles.size() == 4, 60.0)
		var whole := terrain.get_map_image(
			Rect2(corner, Vector2.ONE * side * 2), Vector2i(128, 128)
		)
		for tile in tiles:
			var first := Vector2i(((tile.get_meta("area").position - corner) / side).round()) * 64
			var part := whole.get_region(Rect2i(first, Vector2i(64, 64)))
			check(tile.compute_image_metrics(part, false).max <= 1.0, "%s at %s" % [side, first])


func test_maps_of_one_area_can_wait_side_by_side():
	var terrain := Fixtures.bare()
	add_child(terrain)
	var maps := Fixtures.record(terrain.map_ready)
	for kind in ["relief", "surfaces"]:
		terrain.request_map(Rect2(0, 0, 64, 64), Vector2i(8, 8), kind, 0, false)
	await wait_until(func(): return maps.size() == 2, 60.0)
	check_eq(maps.map(func(map): return map.get_meta("kind")), ["relief", "surfaces"])


func test_a_query_sees_a_pad_move_at_once_among_hundreds():
	var terrain := Fixtures.bare()
	terrain.layers = []
	var group := Node3D.new()
	terrain.add_child(group)
	for index in 300:
		var pad := TerrainPad.new()
		pad.position = Vector3(3000 + index * 60, 4, 0)
		group.add_child(pad)
	add_child(terrain)
	check_eq(terrain.get_height(50, 0), 0.0)
	group.get_child(200).position.x = 50
	check_eq(terrain.get_height(50, 0), 4.0)
	group.position.y = 1.0
	check_eq(terrain.get_height(50, 0), 5.0)
	group.get_child(200).free()
	check_eq(terrain.get_height(50, 0), 0.0)


func test_a_move_among_many_plain_parents_shows_by_the_next_frame():
	var terrain := Fixtures.bare()
	terrain.layers = []
	for index in 40:
		var holder := Node3D.new()
		holder.position = Vector3(3000 + index * 60, 4, 0)
		holder.add_child(TerrainPad.new())
		terrain.add_child(holder)
	add_child(terrain)
	check_eq(terrain.get_height(50, 0), 0.0)
	terrain.get_child(20).position.x = 50
	await frames(2)
	check_eq(terrain.get_height(50, 0), 4.0)
