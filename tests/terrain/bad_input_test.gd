extends "res://tests/harness/test_case.gd"
## Bad input gets a message, and the last good world stays.

const Fixtures := preload("fixtures.gd")

var terrain: TerrainGenerator


func test_bad_settings_are_refused_by_name():
	_add_terrain()
	var streamer := Fixtures.stream(terrain, 64)
	var layer = terrain.layers[0]
	var cases := [
		[terrain, "size", Vector2i(0, 5), "size: must be from 1 to 65536, but is 0"],
		[terrain, "size", Vector2i(2147483647, 5), "but is 2147483647"],
		[terrain, "layers", [null, Curve.new()], "layers[1]: must be a TerrainNoiseLayer or"],
		[terrain, "surfaces", [7], "surfaces[0]: must be a TerrainSurface, but is a int"],
		[layer, "height", NAN, "layers[0].height: must be from -100000 to 100000, but is NaN"],
		[layer, "scale", Vector2(0, INF), "layers[0].scale: must be from 0.1"],
		[layer, "octaves", 1 << 40, "layers[0].octaves: must be from 1 to 16"],
		[layer, "blend", -1, "layers[0].blend: must be a BLEND_ constant"],
		[layer, "mask", layer, "layers[0].mask: must be a TerrainNoiseMask or"],
		[streamer, "view_distance", INF, "ChunkStreamer.view_distance: must be from 1 to 32768"],
		[streamer, "frame_budget_ms", NAN, "ChunkStreamer.frame_budget_ms"],
	]
	var failures := Fixtures.record(terrain.generation_failed)
	terrain.generate_now()
	var good := [terrain.get_height(3, 3), Fixtures.shown(terrain)]
	for case in cases:
		var before = case[0].get(case[1])
		case[0].set(case[1], case[2])
		expect_error(case[3])
		check_eq(terrain.generate_now(), ERR_INVALID_PARAMETER, case[3])
		await frames(2)
		check_contains(terrain.get_last_error(), case[3])
		check_eq([terrain.get_height(3, 3), Fixtures.shown(terrain)], good)
		case[0].set(case[1], before)
		check_eq(terrain.generate_now(), OK)
	check_eq(failures.size(), cases.size())


func test_a_node_that_never_had_good_settings_answers_and_recovers():
	_add_terrain()
	terrain.size = Vector2i.ZERO
	var finishes := Fixtures.record(terrain.generation_finished)
	expect_error("size: must be")
	await frames(3)
	check_eq([terrain.get_height(1, 1), terrain.get_surface(1, 1), finishes], [0.0, &"", []])
	terrain.size = Vector2i.ONE
	await wait_until(func(): return finishes.size() == 1, 30)


func test_empty_slots_and_empty_lists_are_fine():
	_add_terrain()
	for list in ["layers", "surfaces", "vegetation", "details", "biomes"]:
		terrain.set(list, [null, null])
	terrain.layers.append(Fixtures.flat(2))
	check_eq(terrain.generate_now(), OK)
	check_eq(terrain.get_height(0, 0), 2.0)


## Every number of every Resource is tried at both ends of its slider.
func test_extreme_settings_either_build_or_are_refused():
	_add_terrain()
	terrain.size = Vector2i(8, 8)
	Fixtures.stream(terrain).endless = false
	terrain.get_child(0).add_viewer(terrain, false)
	var homes := {
		"Layer": "layers", "Surface": "surfaces", "ScatterRule": "vegetation", "Biome": "biomes"
	}
	for type in ClassDB.get_inheriters_from_class("Resource"):
		if not type.begins_with("Terrain"):
			continue
		var resource = ClassDB.instantiate(type)
		terrain.layers = [Fixtures.flat(1)]
		terrain.layers[0].mask = resource if type.ends_with("Mask") else null
		for ending in homes.keys().filter(func(ending): return type.ends_with(ending)):
			terrain.set(homes[ending], [resource])
		for property in resource.get_property_list().filter(
			func(p): return p.hint == PROPERTY_HINT_RANGE
		):
			var before = resource.get(property.name)
			for end in [0, 1]:
				var limit: float = property.hint_string.get_slice(",", end).to_float()
				resource.set(property.name, Vector2.ONE * limit if before is Vector2 else limit)
				check(is_finite(terrain.get_height(3, 3)), "%s.%s" % [type, property.name])
				terrain.get_surface(3, 3)
				terrain.get_instances(Rect2(0, 0, 8, 8))
			resource.set(property.name, before)


func test_bad_arguments_to_queries():
	_add_terrain()
	var streamer := Fixtures.stream(terrain, 64)
	for number in [NAN, INF, -1e300]:
		check(
			(
				is_finite(terrain.get_height(number, number))
				and terrain.get_normal(number, 0).is_normalized()
			)
		)
		check(not streamer.is_ready_at(Vector3.ONE * number))
	for area in [Rect2i(), Rect2i(0, 0, -4, 4), Rect2i(0, 0, 100000, 100000)]:
		expect_error("area: must be from 1 to 16385")
		check_eq(terrain.get_height_image(area), null)
	for area in [Rect2(0, 0, 1e6, 1), Rect2(NAN, 0, 1, 1)]:
		expect_error("at most 2048 m")
		check_eq(terrain.get_instances(area), [])
	check(not terrain.remove_instance(1 << 62))
	check_eq(terrain.apply_preset("moon"), ERR_DOES_NOT_EXIST)
	check_contains(terrain.get_last_error(), "alpine")
	expect_error("must be a Node3D")
	streamer.add_viewer(null)
	var lost := Node3D.new()
	add_child(lost)
	streamer.add_viewer(lost)
	lost.position = Vector3(1e30, 0, 0)
	check_eq(terrain.generate_now(), OK)
	lost.free()
	check_eq(terrain.generate_now(), OK)
	check(streamer.is_ready_at(Vector3.ZERO))


func _add_terrain():
	terrain = Fixtures.bare()
	add_child(terrain)
