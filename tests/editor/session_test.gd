@tool
# editor: true
extends "res://tests/harness/editor_case.gd"
## Saving, scene tabs, and turning the plugin off and on.


func test_a_generated_4_km_world_saves_small_and_the_same_twice():
	var terrain := TerrainGenerator.new()
	terrain.size = Vector2i(4096, 4096)
	await select(add_to_scene(terrain))
	check_eq(terrain.generate_now(), OK)
	check(terrain.get_stats().mesh_chunks > 16, "the world was built")
	var first := save()
	check(first.size() < 50_000, "the scene has %d bytes" % first.size())
	check(save() == first, "a second save is the same")
	await save_and_reopen()
	check(save() == first, "so is a save after reopening")


func test_the_largest_preset_saves_small():
	var terrain := TerrainGenerator.new()
	terrain.size = Vector2i(16, 16)
	terrain.apply_preset("continent")
	add_to_scene(terrain)
	check(save().size() < 50_000)


func test_switching_tabs_while_generating_is_safe():
	var first := scene.scene_file_path
	var terrain := await _add_busy(TerrainGenerator.new())
	var second := await open_new_scene(Node3D.new())
	check_eq(plugin.dock.generator, null)
	check_eq(plugin.viewport_tool, null)
	var world := await _add_busy(VoxelWorld.new())
	for _round in 3:
		await switch_to(first)
		check_eq(plugin.dock.generator, terrain)
		await switch_to(second)
		check_eq(plugin.dock.generator, world)
	await switch_to(first)
	await _shrink_and_finish(terrain)


func test_turning_the_plugin_off_while_generating_is_safe_and_lasts():
	var terrain := await _add_busy(TerrainGenerator.new())
	plugin.dock.show_page("Map")
	await frames(2)
	choose_brush(KEY_1)
	mouse(Vector3(512, terrain.get_height(512, 512), 512), "press")
	check(terrain.is_designing(), "a stroke is open")
	EditorInterface.set_plugin_enabled(Startup.PLUGIN, false)
	await frames(2)
	check_eq(plugin, null)
	check(not terrain.is_designing(), "the stroke was ended")
	undo()
	check_eq(terrain.design, null, "and can be undone without the plugin")
	Startup.turn_on()
	check_eq(plugin, null, "the next start leaves it off")
	await _shrink_and_finish(terrain)
	EditorInterface.set_plugin_enabled(Startup.PLUGIN, true)
	check_eq(plugin.dock.generator, terrain)
	check(not ProjectSettings.has_setting(Startup.TURNED_OFF))


func test_deleting_the_generator_while_it_works_empties_the_dock():
	var terrain := await _add_busy(TerrainGenerator.new())
	choose_brush(KEY_1)
	mouse(Vector3(512, terrain.get_height(512, 512), 512), "press")
	terrain.free()
	await frames(2)
	check_eq(plugin.dock.generator, null)
	check_eq(mouse(Vector3.ZERO, "release"), EditorPlugin.AFTER_GUI_INPUT_PASS)


## Returns in the frame in which the workers have started on a large view.
func _add_busy(generator: Node3D) -> Node3D:
	var streamer := ChunkStreamer.new()
	streamer.view_distance = 8.0
	add_to_scene(streamer, add_to_scene(generator))
	await select(generator)
	plugin.View.frame(generator)
	streamer.view_distance = 4000.0 if generator is TerrainGenerator else 256.0
	check(not streamer.is_idle(), "it is generating")
	return generator


func _shrink_and_finish(terrain: TerrainGenerator):
	terrain.get_child(0).view_distance = 64.0
	await wait_until(terrain.get_child(0).is_idle, 60.0)
	check(terrain.get_stats().mesh_chunks > 0, "it went on to the end")
