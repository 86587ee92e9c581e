@tool
# editor: true
extends "res://tests/harness/editor_case.gd"
## The terrain and block brushes, driven by the events that the 3D view would send.

const AREA := Rect2i(0, 0, 129, 129)
const BLOCKS := Rect2i(0, 0, 32, 128)
const PASS := EditorPlugin.AFTER_GUI_INPUT_PASS
const STOP := EditorPlugin.AFTER_GUI_INPUT_STOP


func test_a_stroke_is_one_undo_step_that_restores_heights_exactly():
	var terrain := await _add_terrain()
	for key in [KEY_1, KEY_2, KEY_3, KEY_4]:
		save()
		var before := _heights(terrain)
		var steps := history().get_current_action()
		choose_brush(key)
		await drag(_ground(terrain, 50, 60), _ground(terrain, 80, 70))
		var after := _heights(terrain)
		check(after != before, "brush %s changes the ground" % char(key))
		check_eq(history().get_current_action(), steps + 1)
		check(is_marked_unsaved(), "the scene is marked as changed")
		undo()
		check(_heights(terrain) == before, "undo restores the heights")
		redo()
		check(_heights(terrain) == after, "redo restores the heights")


func test_the_brush_works_under_the_mouse_in_a_moved_and_turned_terrain():
	var terrain := await _add_terrain()
	terrain.position = Vector3(300, 20, -100)
	terrain.rotate_y(1.0)
	await _look_down_on(_ground(terrain, 64, 64), 120.0)
	var before := [terrain.get_height(40, 80), terrain.get_height(80, 40)]
	choose_brush(KEY_1)
	await drag(_ground(terrain, 40, 80), _ground(terrain, 40, 80))
	check(terrain.get_height(40, 80) > before[0] + 0.1, "the ground under the mouse rose")
	check_eq(terrain.get_height(80, 40), before[1])
	var raised := terrain.get_height(40, 80)
	await drag(_ground(terrain, 40, 80), _ground(terrain, 40, 80), true)
	check(terrain.get_height(40, 80) < raised, "Ctrl lowers")


func test_a_held_brush_goes_on_working():
	var terrain := await _add_terrain()
	choose_brush(KEY_1)
	mouse(_ground(terrain, 64, 64), "press")
	var first := terrain.get_height(64, 64)
	await wait_until(func(): return terrain.get_height(64, 64) > first, 10.0)
	await select(scene)
	check(not terrain.is_designing(), "another selection ends the stroke")
	check_eq(history().get_current_action_name(), "Raise the terrain")


func test_the_ground_is_dug_filled_and_cut_and_each_stroke_is_undone():
	var terrain := await _add_terrain()
	var middle := _ground(terrain, 64, 64)
	var floor_height := func(): return terrain.get_floor_height(middle + Vector3.UP * 50.0)
	var changes := []
	for stroke in 3:
		choose_brush(KEY_0)
		await drag(middle, middle)
		var changed: float = floor_height.call()
		changes.append(changed - middle.y)
		undo()
		check_near(floor_height.call(), middle.y, 0.001)
		redo()
		check_eq(floor_height.call(), changed)
		undo()
	check(changes[0] < -0.5 and changes[1] > 0.5 and changes[2] == -INF, str(changes))
	redo()
	await save_and_reopen()
	check(scene.get_child(-1).is_hole(64, 64))


func test_surfaces_and_plants_are_painted_and_undone():
	var terrain := await _add_terrain()
	var middle := _ground(terrain, 64, 64)
	var near := Rect2(54, 54, 20, 20)
	plugin.viewport_tool.strength.value = 1.0
	plugin.viewport_tool.falloff.value = 0.0
	check_eq(terrain.get_surface(64, 64), "grass")
	choose_brush(KEY_5)
	await drag(middle, middle)
	check_eq(terrain.get_surface(64, 64), "rock")
	undo()
	check_eq(terrain.get_surface(64, 64), "grass")
	choose_brush(KEY_7)
	await drag(middle, middle)
	check_eq(terrain.get_instances(near), [])
	choose_brush(KEY_6)
	await drag(middle, middle)
	check(not terrain.get_instances(Rect2(AREA)).filter(_is_conifer_in_brush).is_empty())
	undo()
	check_eq(terrain.get_instances(Rect2(AREA)).filter(_is_conifer_in_brush), [])


func test_strokes_are_saved_with_the_scene_and_a_duplicate_gets_its_own():
	var terrain := await _add_terrain()
	choose_brush(KEY_1)
	await drag(_ground(terrain, 50, 60), _ground(terrain, 80, 70))
	var shared := _heights(terrain)
	add_to_scene(terrain.duplicate())
	await drag(_ground(terrain, 30, 30), _ground(terrain, 40, 30))
	var own := _heights(terrain)
	check(own != shared)
	await save_and_reopen()
	check(_heights(scene.get_child(0)) == own, "the first has both strokes")
	check(_heights(scene.get_child(1)) == shared, "the duplicate has only the first")


func test_clearing_the_strokes_is_undone():
	var terrain := await _add_terrain()
	var untouched := _heights(terrain)
	choose_brush(KEY_1)
	await drag(_ground(terrain, 50, 60), _ground(terrain, 80, 70))
	var shaped := _heights(terrain)
	await press("Clear all", plugin.viewport_tool)
	check(_heights(terrain) == untouched)
	undo()
	check(_heights(terrain) == shaped)


func test_without_a_brush_the_editor_keeps_the_mouse():
	var terrain := await _add_terrain()
	var middle := _ground(terrain, 64, 64)
	check_eq(mouse(middle, "press"), PASS)
	check_eq(type_key(KEY_ESCAPE), PASS)
	check_eq(type_key(KEY_1), PASS)
	check_eq(type_key(KEY_B), STOP)
	check_eq(mouse(middle, "hover"), PASS)
	var radius: float = plugin.viewport_tool.size_field.value
	type_key(KEY_BRACKETRIGHT)
	check(plugin.viewport_tool.size_field.value > radius)
	type_key(KEY_ESCAPE)
	check_eq(mouse(middle, "press"), PASS)
	check_eq(terrain.design, null)


func test_each_block_stroke_is_one_undo_step_that_restores_blocks_exactly():
	var world := VoxelWorld.new()
	world.apply_preset("flat")
	world.size = Vector3i(32, 128, 32)
	await select(add_to_scene(world))
	var from := world.get_spawn_point(Vector2(10, 16))
	var to := from + Vector3(10, 0, 0)
	await _look_down_on(from.lerp(to, 0.5), 30.0)
	var planks := world.get_block_id("planks")
	var above := world.local_to_block(from + Vector3(5, 0.5, 0))
	var before := world.get_slice_image(BLOCKS, 16).get_data()
	# By mode: what then lies on the ground and in its top, half-way along the stroke.
	var expected := {KEY_1: [planks, -1], KEY_2: [0, 0], KEY_3: [0, planks]}
	for mode in expected:
		for shape in [KEY_4, KEY_5, KEY_6]:
			var title := "mode %s, shape %s" % [char(mode), char(shape)]
			choose_brush(mode)
			type_key(shape)
			await drag(from, to)
			check_eq(world.get_block(above), expected[mode][0], title)
			if mode != KEY_1:
				check_eq(world.get_block(above + Vector3i.DOWN), expected[mode][1], title)
			var after := world.get_slice_image(BLOCKS, 16).get_data()
			undo()
			check(world.get_slice_image(BLOCKS, 16).get_data() == before, "undo of " + title)
			redo()
			check(world.get_slice_image(BLOCKS, 16).get_data() == after, "redo of " + title)
			undo()
	check_eq(world.design, null)


func test_blocks_are_copied_and_pasted_turned_and_a_file_is_imported():
	var world := preload("../voxel/fixtures.gd").yard(Vector3i(32, 64, 32))
	await select(add_to_scene(world))
	await _look_down_on(Vector3(16, 32, 16), 30.0)
	var brush: Control = plugin.viewport_tool
	var stairs := world.get_block_id("stairs")
	choose_brush(KEY_1)
	type_key(KEY_4)
	brush.block.select(brush.block.get_item_index(stairs))
	await drag(Vector3(10.5, 32, 10.5), Vector3(10.5, 32, 10.5))
	var turn := world.get_block_state(Vector3i(10, 32, 10))
	type_key(KEY_C)
	await drag(Vector3(8.5, 32, 9.5), Vector3(12.5, 32, 11.5))
	check_eq(
		[brush.clipboard.structure.get_size().x, brush.clipboard.structure.get_block_count()],
		[5, 1]
	)
	type_key(KEY_V)
	type_key(KEY_T)
	await drag(Vector3(20.5, 32, 20.5), Vector3(20.5, 32, 20.5))
	var pasted := Vector3i(20, 32, 20)
	check_eq([world.get_block(pasted), world.get_block_state(pasted)], [stairs, (turn + 1) % 4])
	undo()
	check_eq(world.get_block(pasted), 0)
	brush.clipboard.import_vox("res://tests/voxel/gate.vox")
	await drag(Vector3(20.5, 32, 20.5), Vector3(20.5, 32, 20.5))
	await save_and_reopen()
	check(scene.get_child(0).get_block(pasted + 3 * Vector3i.UP) != 0)


func _add_terrain() -> TerrainGenerator:
	var terrain := TerrainGenerator.new()
	terrain.size = Vector2i(128, 128)
	terrain.layers = [TerrainNoiseLayer.new()]
	terrain.layers[0].height = 20.0
	await select(add_to_scene(terrain))
	await _look_down_on(_ground(terrain, 64, 64), 120.0)
	return terrain


func _look_down_on(target: Vector3, distance: float):
	plugin.View.look(target + Vector3(0, 1, 0.3) * distance, target)
	await frames(2)


func _ground(terrain: TerrainGenerator, x: float, z: float) -> Vector3:
	return terrain.to_global(Vector3(x, terrain.get_height(x, z), z))


func _heights(terrain: TerrainGenerator) -> PackedByteArray:
	return terrain.get_height_image(AREA).get_data()


func _is_conifer_in_brush(instance: Dictionary) -> bool:
	var place := Vector2(instance.position.x, instance.position.z)
	return instance.name == &"conifer" and place.distance_to(Vector2(64, 64)) < 28.0


func test_strokes_in_two_copies_of_a_scene_merge_line_by_line():
	var land: TerrainGenerator = add_to_scene(TerrainGenerator.new())
	land.layers = []
	land.size = Vector2i(8, 8)
	var stroke := func(x):
		land.begin_design()
		land.sculpt(Vector3(x, 0, 16), 8.0, 3.0)
		return land.end_design()
	for x in [16, 208, 400]:
		stroke.call(x)
	var base := save().get_string_from_utf8().split("\n")
	var texts := []
	for x in [112, 304]:
		var patch: Dictionary = stroke.call(x)
		texts.append(save().get_string_from_utf8().split("\n"))
		land.apply_design_patch(patch.before)
	var added := texts.map(
		func(text): return Array(text).filter(func(line): return not line in base)
	)
	check_eq([added[0].size(), added[1].size(), texts[1].size()], [1, 1, base.size() + 1])
	texts[0].insert(texts[1].find(added[1][0]), added[1][0])
	FileAccess.open(scratch_path("merged.tscn"), FileAccess.WRITE).store_string("\n".join(texts[0]))
	var merged: Node = load(scratch_path("merged.tscn")).instantiate()
	check_eq([16, 112, 304].map(merged.get_child(-1).get_height.bind(16)), [3.0, 3.0, 3.0])
	merged.free()
