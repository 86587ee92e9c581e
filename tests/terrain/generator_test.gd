extends "res://tests/harness/test_case.gd"
## Generating, signals, and noticing changes.

const Fixtures := preload("fixtures.gd")


func test_a_new_node_builds_a_world_by_itself():
	var terrain := TerrainGenerator.new()
	var ratios := Fixtures.record(terrain.generation_progress)
	var finishes := Fixtures.record(terrain.generation_finished)
	add_child(terrain)
	await wait_until(func(): return not finishes.is_empty(), 60)
	await frames(5)
	check_eq(finishes.size(), 1)
	var sorted := ratios.duplicate()
	sorted.sort()
	check(ratios == sorted and ratios.back() == 1.0, str(ratios))
	for type in ["MeshInstance3D", "MultiMeshInstance3D", "StaticBody3D"]:
		check(Fixtures.shown(terrain, type).size() > 10, type)
	check_eq(terrain.get_children(), [])


func test_queries_answer_for_the_current_settings_at_once():
	var terrain := Fixtures.bare()
	add_child(terrain)
	var before := terrain.get_height(5, 5)
	terrain.seed = -(1 << 62)
	check(terrain.get_height(5, 5) != before)
	terrain.layers = [Fixtures.flat(3)]
	check_eq(terrain.get_height(5, 5), 3.0)
	terrain.layers.append(Fixtures.flat(4))
	check_eq(terrain.get_height(5, 5), 7.0)
	terrain.layers[1].mask = TerrainHeightMask.new()
	check_eq(terrain.get_height(5, 5), 3.0)
	terrain.layers[1].mask.invert = true
	check_eq(terrain.get_height(5, 5), 7.0)
	var curve := Curve.new()
	curve.add_point(Vector2(0.5, 0.25))
	terrain.layers[0].curve = curve
	terrain.layers[0].height = 8.0
	check_eq(terrain.get_height(5, 5), 9.0)
	curve.set_point_value(0, 0.5)
	check_eq(terrain.get_height(5, 5), 11.0)
	check_eq(terrain.get_normal(5, 5), Vector3.UP)


func test_a_curve_is_sampled_as_godot_samples_it():
	var terrain := Fixtures.bare()
	add_child(terrain)
	terrain.layers[0].height = 1.0
	var plain := terrain.get_height_image(Rect2i(0, 0, 60, 1))
	var curve := Curve.new()
	curve.add_point(Vector2(0.1, 0.2), 0.0, 2.0)
	curve.add_point(Vector2(0.55, 0.9), -1.0, 0.5)
	curve.add_point(Vector2(1.0, 0.3), 0.4)
	terrain.layers[0].curve = curve
	for x in 60:
		check_near(terrain.get_height(x, 0), curve.sample(plain.get_pixel(x, 0).r), 1e-4)


func test_a_changed_setting_rebuilds_only_what_it_affects():
	var terrain := Fixtures.bare()
	terrain.surfaces = [TerrainSurface.new()]
	add_child(terrain)
	terrain.generate_now()
	var chunks := Fixtures.shown(terrain).map(func(node): return node.get_instance_id())
	var finishes := Fixtures.record(terrain.generation_finished)
	terrain.surfaces[0].tint = Color.RED
	await wait_until(func(): return finishes.size() == 1, 30)
	terrain.vegetation = [TerrainScatterRule.new()]
	terrain.sea_enabled = true
	await wait_until(func(): return finishes.size() == 2, 30)
	terrain.sea_enabled = false
	terrain.generate_now()
	check(chunks.all(is_instance_id_valid))
	var floors: Array = Fixtures.shown(terrain, "StaticBody3D").filter(
		func(body): return body.shape_owner_get_shape(0, 0) is HeightMapShape3D
	)
	terrain.surfaces[0].name = "moss"
	terrain.generate_now()
	check(floors.size() == 4 and floors.all(is_instance_valid))
	chunks = Fixtures.shown(terrain).map(func(node): return node.get_instance_id())
	finishes.clear()
	terrain.layers[0].octaves = 2
	var is_redrawn := func():
		check_eq(Fixtures.shown(terrain).size(), chunks.size(), "old ground stays until replaced")
		return not finishes.is_empty()
	await wait_until(is_redrawn, 30)
	check(not chunks.any(is_instance_id_valid))


func test_handlers_may_call_back_into_the_node():
	var terrain := Fixtures.bare()
	var streamer := Fixtures.stream(terrain, 64)
	var heights := []
	terrain.generation_progress.connect(func(_ratio): terrain.collision_mask = 3)
	streamer.chunk_loaded.connect(
		func(_bounds): streamer.frame_budget_ms = streamer.get_stats().loaded
	)
	var on_node_added := func(_node): heights.append([terrain.get_height(0, 0), streamer.is_idle()])
	terrain.generation_finished.connect(
		func():
			if terrain.seed < 3:
				terrain.seed += 1
				check_eq(terrain.generate_now(), OK)
	)
	add_child(terrain)
	get_tree().node_added.connect(on_node_added)
	await wait_until(func(): return terrain.seed == 3 and streamer.is_idle(), 30)
	get_tree().node_added.disconnect(on_node_added)
	check_eq(heights.back()[0], terrain.get_height(0, 0))


func test_it_generates_under_a_script_of_its_own_and_while_paused():
	var script := GDScript.new()
	script.source_code = "extends TerrainGenerator\nfunc _enter_tree(): pass\nfunc _process(_d): pass"
	script.reload()
	var terrain := Fixtures.bare()
	terrain.set_script(script)
	var finishes := Fixtures.record(terrain.generation_finished)
	get_tree().paused = true
	add_child(terrain)
	await wait_until(func(): return not finishes.is_empty(), 30)
	get_tree().paused = false
	check(not Fixtures.shown(terrain).is_empty())


func test_it_survives_leaving_the_tree_and_builds_outside_it():
	var terrain := Fixtures.bare()
	check_eq(terrain.generate_now(), OK)
	add_child(terrain)
	var count := Fixtures.shown(terrain).size()
	terrain.seed = 5
	await frames(1)
	remove_child(terrain)
	await frames(2)
	add_child(terrain)
	check_eq(terrain.generate_now(), OK)
	check(count > 0 and Fixtures.shown(terrain).size() > 0)


func test_a_saved_scene_holds_settings_and_no_chunks():
	var terrain := TerrainGenerator.new()
	terrain.apply_preset("continent")
	terrain.size = Vector2i(64, 64)
	terrain.details = []
	add_child(terrain)
	terrain.generate_now()
	var scene := PackedScene.new()
	scene.pack(terrain)
	var path := scratch_path("world.tscn")
	ResourceSaver.save(scene, path)
	check(FileAccess.get_file_as_bytes(path).size() < 50000)
	var area := Rect2i(-3000, 17, 6000, 1)
	for copy in [load(path).instantiate(), terrain.duplicate()]:
		add_child(copy)
		check_eq(copy.get_height_image(area).get_data(), terrain.get_height_image(area).get_data())
		check_eq([copy.details, Fixtures.shown(copy)], [[], []])


func test_nodes_do_not_share_their_default_resources():
	var first := TerrainGenerator.new()
	var second := TerrainGenerator.new()
	add_child(first)
	add_child(second)
	var before := second.get_height(1, 1)
	first.layers[0].height = 1.0
	check_eq(second.get_height(1, 1), before)


func test_properties_that_do_not_apply_are_hidden_but_stored():
	var layer := TerrainNoiseLayer.new()
	var usage := func():
		return layer.get_property_list().filter(func(p): return p.name == "damping")[0].usage
	check_eq(usage.call(), PROPERTY_USAGE_STORAGE)
	layer.fractal = TerrainNoiseLayer.FRACTAL_DAMPED
	check_eq(usage.call(), PROPERTY_USAGE_DEFAULT)
