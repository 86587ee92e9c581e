extends "res://tests/harness/test_case.gd"
## Brushes at run time, and what is then drawn. The terrain crate's tests cover their shapes.

const Fixtures := preload("fixtures.gd")
const SPOT := Vector3(64.3, 0, 63.6)


func test_every_query_follows_a_sculpted_pit():
	var terrain := _meadow()
	terrain.sea_enabled = true
	terrain.sea_level = 0.0
	terrain.surfaces[1].min_slope = 40.0
	terrain.surfaces[1].min_height = -100.0
	var areas := Fixtures.record(terrain.ground_changed)
	check_eq(terrain.sculpt(Vector3(-9000, 0, 70), 10, -25), OK)
	check_near(terrain.get_height(-9000, 70), -20.0, 0.001)
	check_near(terrain.get_water_depth(-9000, 70), 20.0, 0.001)
	check_near(terrain.get_height_image(Rect2i(-9001, 70, 3, 1)).get_pixel(1, 0).r, -20.0, 0.001)
	check(terrain.get_normal(-8995, 70).x < -0.9)
	check_eq([terrain.get_surface(-8995, 70), terrain.get_surface(-8980, 70)], [&"rock", &"grass"])
	check_eq(areas, [Rect2(-9010, 60, 21, 21)])
	terrain.export_heightmap(scratch_path("pit.exr"), Rect2i(-9020, 50, 40, 30))
	var preview := terrain.preview_heightmap(scratch_path("pit.exr"))
	check_eq(
		[preview.size, preview.range, preview.is_in_metres, preview.image.get_size()],
		[Vector2i(40, 30), Vector2(-20, 5), true, Vector2i(40, 30)]
	)
	terrain.layers = [Fixtures.flat(100)]
	check_near(terrain.get_height(-9000, 70), 75.0, 0.001)
	check(terrain.preview_heightmap(scratch_path("none.png")).is_empty())
	check_contains(terrain.get_last_error(), "none.png")


func test_paint_keeps_its_surface_when_the_list_is_reordered():
	var terrain := _meadow()
	check_eq(terrain.get_surface_names(), PackedStringArray(["grass", "rock", "sand"]))
	check_eq(terrain.paint_surface(SPOT, 6, &"sand"), OK)
	terrain.surfaces = [0, 2, 1].map(func(index): return terrain.surfaces[index])
	check_eq(terrain.get_surface_weights(SPOT.x, SPOT.z), {&"sand": 1.0})
	terrain.unpaint_surface(SPOT, 6)
	check_eq(terrain.get_surface(SPOT.x, SPOT.z), "grass")


func test_trees_and_grass_are_cleared_planted_and_carried():
	var terrain := _meadow()
	terrain.vegetation = [TerrainScatterRule.new()]
	terrain.details = [TerrainDetailRule.new()]
	terrain.details[0].density = 0.1
	check_eq(terrain.get_vegetation_names(), PackedStringArray(["tree", "grass"]))
	terrain.erase_vegetation(SPOT, 200)
	check_eq(_drawn_instances(terrain), 0)
	terrain.paint_vegetation(SPOT, 30, "tree")
	var trees := terrain.get_instances(Rect2(0, 0, 128, 128))
	check(trees.size() > 10)
	check_eq(_drawn_instances(terrain), trees.size())
	terrain.paint_vegetation(Vector3.ZERO, 20, "grass")
	check(_drawn_instances(terrain) > trees.size() + 10)
	terrain.sculpt(SPOT, 200, 7, 0)
	check_near(terrain.get_nearest_instance(trees[0].position, 1).position.y, 12.0, 0.1)
	terrain.generate_now()
	for stand in Fixtures.shown(terrain, "MultiMeshInstance3D"):
		if stand.multimesh:
			check_near(stand.multimesh.buffer[7], 12.0, 0.2)


func test_only_touched_chunks_are_redone_and_they_change_together():
	var terrain := _meadow(Vector2i(256, 256))
	var streamer := Fixtures.stream(terrain, 400)
	streamer.endless = false
	streamer.frame_budget_ms = 0
	terrain.generate_now()
	var before := Fixtures.shown(terrain)
	terrain.sculpt(SPOT, 10, 9)
	var counts := {}
	var is_done := func():
		var is_idle := streamer.is_idle()
		var shown := Fixtures.shown(terrain)
		counts[[shown.size(), shown.filter(func(chunk): return _top(chunk) > 10).size()]] = true
		return is_idle
	await wait_until(is_done, 60)
	check_eq(counts.keys(), [[before.size(), 0], [before.size(), 4]])
	check_eq(before.filter(is_instance_valid).size(), before.size() - 4)


func test_a_held_brush_keeps_showing_progress():
	var terrain := _meadow()
	terrain.generate_now()
	var has_risen := func():
		terrain.sculpt(SPOT, 20, 0.25)
		return Fixtures.shown(terrain).any(func(chunk): return _top(chunk) > 7)
	check(await wait_until(has_risen, 60))


func test_a_ray_finds_the_edited_ground_without_physics():
	var terrain := Fixtures.bare()
	add_child(terrain)
	terrain.sculpt(SPOT, 8, 80)
	var peak := Fixtures.on_ground(terrain, SPOT.x, SPOT.z)
	var hit := terrain.raycast(peak + Vector3.UP * 10, Vector3.DOWN * 3, INF)
	check_near(hit.point, peak, 0.001)
	check_near(hit.distance, 10.0, 0.001)
	hit = terrain.raycast(peak + Vector3(-900, -20, 0), Vector3.RIGHT, 2000)
	check_near(hit.point.y, terrain.get_height(hit.point.x, hit.point.z), 0.01)
	check(hit.normal.x < -0.9)
	check(terrain.raycast(Vector3(-5, 500, 5), Vector3.DOWN, INF).is_empty(), "outside its size")
	expect_error("a ray needs")
	check(terrain.raycast(Vector3.ZERO, Vector3.ZERO, 5).is_empty())


func test_bad_arguments_are_refused_by_name_and_change_nothing():
	var terrain := _meadow()
	var areas := Fixtures.record(terrain.ground_changed)
	var cases := [
		["center", terrain.sculpt.bind(Vector3(NAN, 0, 0), 5, 1)],
		["center.y", terrain.flatten.bind(Vector3(0, INF, 0), 5)],
		["radius", terrain.sculpt.bind(SPOT, 1e9, 1)],
		["radius", terrain.smooth.bind(SPOT, -1)],
		["amount", terrain.sculpt.bind(SPOT, 5, NAN)],
		["falloff", terrain.sculpt.bind(SPOT, 5, 1, 2)],
		["strength", terrain.erase_vegetation.bind(SPOT, 5, "", NAN)],
		["grass, rock, sand", terrain.paint_surface.bind(SPOT, 5, "lava")],
		["rule", terrain.paint_vegetation.bind(SPOT, 5, "oak")],
		["size", terrain.request_map.bind(Rect2(0, 0, 9, 9), Vector2i(99999, 1))],
		["area", terrain.request_map.bind(Rect2(0, 0, NAN, 9), Vector2i.ONE)],
		["kind", terrain.request_map.bind(Rect2(0, 0, 9, 9), Vector2i.ONE, "roads")],
		["layer", terrain.request_map.bind(Rect2(0, 0, 9, 9), Vector2i.ONE, "layer", 1)],
	]
	for case in cases:
		check_eq(case[1].call(), ERR_INVALID_PARAMETER, case[0])
		check_contains(terrain.get_last_error(), case[0])
	check_eq(areas, [])


func test_only_the_last_map_asked_for_arrives_and_it_shows_the_edits():
	var terrain := _meadow()
	terrain.surfaces[2].tint = Color.RED
	terrain.paint_surface(Vector3(96, 0, 16), 12, "sand")
	var maps := Fixtures.record(terrain.map_ready)
	var area := Rect2(0, 0, 128, 64)
	terrain.request_map(area, Vector2i(9, 9))
	check_eq(terrain.request_map(area, Vector2i(64, 32), "surfaces"), OK)
	await terrain.map_ready
	await frames(2)
	check_eq(maps.size(), 1)
	check(maps[0].get_pixel(48, 8).g == 0 and maps[0].get_pixel(16, 24).g > 0.1)
	check(
		maps[0].get_data() == terrain.get_map_image(area, Vector2i(64, 32), "surfaces").get_data()
	)


func test_a_cancelled_generation_keeps_the_old_world_until_it_is_started_again():
	var terrain := _meadow()
	terrain.generate_now()
	var before := Fixtures.shown(terrain)
	var endings := Fixtures.record(terrain.generation_finished)
	terrain.layers[0].base_height = 40.0
	terrain.cancel_generation()
	await frames(10)
	check_eq([Fixtures.shown(terrain), endings, terrain.get_stats().cancelled], [before, [], true])
	terrain.generate()
	await terrain.generation_finished
	check(Fixtures.shown(terrain).all(func(chunk): return _top(chunk) == 40))


func _meadow(size := Vector2i(128, 128)) -> TerrainGenerator:
	var terrain := Fixtures.meadow(size)
	add_child(terrain)
	return terrain


func _top(chunk: MeshInstance3D) -> float:
	var vertices: Array = Array(chunk.mesh.surface_get_arrays(0)[Mesh.ARRAY_VERTEX])
	return vertices.reduce(func(top, vertex): return maxf(top, vertex.y), -INF)


func _drawn_instances(terrain: TerrainGenerator) -> int:
	terrain.generate_now()
	return terrain.get_stats().instances
