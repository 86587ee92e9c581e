extends "res://tests/harness/test_case.gd"
## The designer's layer of edits, in terrains and in block worlds.

const Fixtures := preload("fixtures.gd")
const Blocks := preload("../voxel/fixtures.gd")
const SPOT := Vector3(30, 30, 30)


func test_undo_and_redo_restore_everything_exactly():
	for node in _both():
		var states := [_state(node)]
		var strokes := []
		for shift in 3:
			strokes.append(_stroke(node, shift))
			check(not _state(node) in states)
			states.append(_state(node))
		var data: PackedByteArray = node.design.data
		for index in [2, 1, 0]:
			check_eq(node.apply_design_patch(strokes[index].before), OK)
			check(_state(node) == states[index], "undo %d of %s" % [index, node])
		check_eq(node.design, null)
		for index in 3:
			node.apply_design_patch(strokes[index].after)
			check(_state(node) == states[index + 1], "redo %d of %s" % [index, node])
		check(node.design.data == data)
		node.begin_design()
		check(node.is_designing() and node.end_design().is_empty() and not node.is_designing())
		node.begin_design()
		node.clear_design()
		var cleared: Dictionary = node.end_design()
		check(_state(node) == states[0] and node.design == null)
		node.apply_design_patch(cleared.before)
		check(_state(node) == states[3])


func test_undo_is_drawn():
	var terrain: TerrainGenerator = _both()[0]
	var world: VoxelWorld = _both()[1]
	var drawn := func():
		terrain.generate_now()
		world.generate_now()
		var boxes := Fixtures.shown(terrain).map(func(chunk): return chunk.mesh.custom_aabb)
		boxes.sort_custom(func(a, b): return a.size < b.size)
		return [boxes, Blocks.drawn_area(world)]
	var before: Array = drawn.call()
	var strokes := [_stroke(terrain), _stroke(world)]
	var after: Array = drawn.call()
	check(after[0] != before[0] and after[1] != before[1])
	terrain.apply_design_patch(strokes[0].before)
	world.apply_design_patch(strokes[1].before)
	check_eq(drawn.call(), before)


func test_players_edits_lie_on_top_and_never_change_the_design():
	for node in _both():
		_stroke(node)
		var designed := _state(node)
		var design: Resource = node.design
		_edit(node, 1)
		var played := _state(node)
		check(played != designed and node.design == design)
		check_eq(node.save_world(scratch_path(node.get_class())), OK)
		node.clear_edits()
		check(_state(node) == designed)
		node.load_world(scratch_path(node.get_class()))
		check(_state(node) == played and node.design == design)
		node.clear_edits()
		node.save_settings(scratch_path("settings.json"))
		node.apply_preset(node.get_preset_names()[0])
		node.load_settings(scratch_path("settings.json"))
		check(_state(node) == designed and node.design == design)


func test_a_stroke_does_not_depend_on_what_players_have_done():
	var plain := _both()
	var played := _both()
	for index in 2:
		_edit(played[index], 2)
		check(_stroke(played[index]).after == _stroke(plain[index]).after)


func _has_loaded(path):
	return ResourceLoader.load_threaded_get_status(path) != ResourceLoader.THREAD_LOAD_IN_PROGRESS


func test_a_scene_holds_the_design_and_each_copy_has_its_own():
	for node in _both():
		var path := scratch_path(node.get_class() + ".tscn")
		check(not _saved(node, path).contains("design"))
		_stroke(node)
		var text := _saved(node, path)
		check(text.contains("design = ") and text == _saved(node, path))
		check(node.design.data.size() < 6000, str(node.design.data.size()))
		ResourceLoader.load_threaded_request(path)
		# Godot can leak its load token when a scene is fetched while it still loads.
		await wait_until(_has_loaded.bind(path), 30)
		var scene: PackedScene = ResourceLoader.load_threaded_get(path)
		var original := _state(node)
		var copies := [node.duplicate(), scene.instantiate(), scene.instantiate()]
		for copy in copies:
			add_child(copy)
			check(_state(copy) == original)
			_stroke(copy, 1)
			check(_state(copy) != original)
		check(_state(node) == original and text == _saved(node, path))


func test_damaged_data_is_reported_and_kept():
	for node in _both():
		var blank := _state(node)
		var stroke := _stroke(node)
		var damaged: Resource = node.design.duplicate()
		damaged.data = damaged.data.slice(0, 40) + damaged.data.slice(41)
		expect_error("design: is damaged")
		node.design = damaged
		check(_state(node) == blank)
		check_eq(node.begin_design(), ERR_FILE_CORRUPT)
		check_eq(node.apply_design_patch(stroke.after), ERR_FILE_CORRUPT)
		check(node.end_design().is_empty() and node.design == damaged)
		node.design = null
		check_eq(node.apply_design_patch(damaged.data), ERR_INVALID_DATA)
		check_eq(node.apply_design_patch(stroke.after), OK)
	var nodes := _both()
	check_eq(nodes[0].apply_design_patch(_stroke(nodes[1]).after), ERR_INVALID_DATA)


func test_painting_blocks_leaves_air():
	var world: VoxelWorld = _both()[1]
	var air := Blocks.surface(world, 5, 5)
	var ground := air + Vector3i.DOWN
	var paints := [
		func(block): return [air, ground].map(world.paint_block.bind(block)).max(),
		func(block): return world.paint_box(air, ground, block),
		func(block): return world.paint_sphere(Vector3(air), 3, block),
	]
	for index in paints.size():
		check_eq(paints[index].call(50 + index), OK)
		check_eq([world.get_block(air), world.get_block(ground)], [0, 50 + index])
	check_eq(world.paint_sphere(Vector3.ZERO, NAN, 1), ERR_INVALID_PARAMETER)


func test_a_large_block_brush_that_is_held_keeps_showing_progress():
	var world: VoxelWorld = _both()[1]
	world.chunk_size = 8
	world.generate_now()
	var before := Fixtures.shown(world).size()
	var has_grown := func():
		var block := 1 + Engine.get_process_frames() % 2
		world.fill_box(Vector3i(4, 60, 4), Vector3i(43, 99, 43), block)
		return Fixtures.shown(world).size() > before + 100
	check(await wait_until(has_grown, 60))


func _both() -> Array:
	var terrain := Fixtures.meadow(Vector2i(64, 64))
	terrain.layers = Fixtures.rough_layers()
	terrain.vegetation = [TerrainScatterRule.new()]
	var nodes := [terrain, Blocks.world()]
	nodes.map(add_child)
	return nodes


func _stroke(node: Node3D, shift := 0) -> Dictionary:
	check_eq(node.begin_design(), OK)
	_edit(node, shift)
	return node.end_design()


func _edit(node: Node3D, shift: int):
	var at := SPOT + Vector3(3, 1, -2) * shift
	if node is VoxelWorld:
		node.fill_sphere(at, 5, 0)
		node.paint_sphere(at, 7, 5 + shift)
		return
	node.sculpt(at, 9, 30)
	node.smooth(at, 6)
	node.flatten(at, 3, 0.5)
	node.paint_surface(at, 5, "sand", 0.7)
	node.paint_vegetation(at, 14, "tree")


func _state(node: Node3D) -> Array:
	if node is VoxelWorld:
		return [node.get_slice_image(Rect2i(0, 0, 48, 48), 28).get_data()]
	return [
		node.get_height_image(Rect2i(0, 0, 64, 64)).get_data(),
		node.get_map_image(Rect2(0, 0, 64, 64), Vector2i(64, 64), "surfaces").get_data(),
		node.get_instances(Rect2(0, 0, 64, 64)),
	]


func _saved(node: Node, path: String) -> String:
	var scene := PackedScene.new()
	scene.pack(node)
	check_eq(ResourceSaver.save(scene, path), OK)
	return FileAccess.get_file_as_string(path)
