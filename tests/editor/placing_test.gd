@tool
# editor: true
# renderers: gl_compatibility
# timeout: 150
extends "res://tests/harness/clicking_case.gd"
## The tools that place things, driven by the events that a mouse sends to the editor's window.

const Terrains := preload("../terrain/fixtures.gd")
const View := preload("res://addons/worldloom/editor/view.gd")

var terrain: TerrainGenerator


func set_up():
	await super()
	EditorInterface.distraction_free_mode = false
	EditorInterface.set_main_screen_editor("3D")
	terrain = Terrains.meadow(Vector2i(64, 64))
	terrain.layers = [Terrains.flat(40)]
	terrain.collision_enabled = false
	terrain.building_detail_distance = 32.0
	add_to_scene(terrain)
	add_to_scene(ChunkStreamer.new(), terrain).view_distance = 32.0
	await select(terrain)
	plugin.hide_bottom_panel()
	plugin.dock.show_page("Place")
	await _look_at(Vector3(500, 40, 0))


func test_a_mountain_a_town_a_hut_a_road_between_them_and_a_desert():
	await _choose("Stamp")
	await _drag(_over(600, 200), _over(800, 0))
	var stamp: TerrainStamp = terrain.get_node("Mountain")
	check_near(stamp.position, Vector3(800, 40, 0), 4.0)
	check(terrain.get_height(800, 0) > 150.0)
	stamp.seed_offset = 0

	await _choose("Town")
	plugin.dock.show_page("Place").choices.TerrainTown.grab_focus()
	await _type("Footby")
	await _click(_over(220, 0))
	var town: Dictionary = terrain.get_settlements(Rect2(0, -100, 400, 200))[0]
	check_eq(town.name, "Footby")
	check(town.building_count > 20)

	await _choose("Building")
	await _click(_over(700, 110))
	var hut: BuildingGenerator = terrain.get_node("Building")
	check(hut.position.y > 80.0)
	check_near(terrain.get_height(700, 110), hut.position.y, 0.5)

	await _choose("Road")
	await _click(_over(220, 0))
	await _click(_over(700, 110))
	await _key(KEY_ESCAPE)
	var route: PackedVector3Array = terrain.get_node("Road").get_route()
	check_near(route[-1], hut.transform * hut.get_plan().sections[0].entrance, 0.7)
	check(route[0].distance_to(town.position) < 160.0)
	check(terrain.get_node("Road").get_bridge_height() < 12.0)

	await _click_button("Biome", plugin.viewport_tool)
	await _drag(_over(300, 300), _over(340, 300))
	check_eq([terrain.get_biome(320, 300), terrain.get_biome(320, 500)], [&"desert", &""])

	await save_and_reopen()
	terrain = scene.get_child(0)
	check_eq(terrain.get_node("Road").get_route(), route)
	check_eq(terrain.get_biome(320, 300), &"desert")


func test_each_tool_places_its_node_under_the_cursor_and_is_undone():
	var mine := PackedScene.new()
	var marker := Marker3D.new()
	marker.name = "Scene"
	mine.pack(marker)
	marker.free()
	plugin.dock.show_page("Place").choices.PackedScene.edited_resource = mine
	for tool in ["Lake", "Pad", "Zone", "Scene"]:
		await _choose(tool)
		await _click(_over(450, 50))
		check_near(terrain.get_node(tool).position, Vector3(450, 40, 50), 4.0, tool)
		check_eq(terrain.get_water_depth(450, 50) > 1.0, tool == "Lake", tool)
		undo()
		await frames(2)
		check(not terrain.has_node(tool))
		check_eq(terrain.get_height(450, 50), 40.0)


func test_a_path_takes_a_point_for_each_click_and_gives_them_back_one_by_one():
	await _choose("River")
	for x in [300, 400, 500, 600]:
		await _click(_over(x, x % 200))
	var river: TerrainRiver = terrain.get_node("River")
	check_eq(river.curve.point_count, 4)
	check(terrain.get_water_depth(500, 100) > 0.0)
	undo()
	check_eq(river.curve.point_count, 3)
	check_eq(terrain.get_water_depth(590, 10), 0.0)
	redo()
	check_near(river.transform * river.curve.get_point_position(3), Vector3(600, 40, 0), 4.0)


func test_godots_own_add_point_lands_on_the_ground_wherever_the_origin_is():
	var road: TerrainRoad = add_to_scene(TerrainRoad.new(), terrain)
	road.curve = Curve3D.new()
	plugin.dock.show_page("Presets")
	await select(road)
	await _click_button("Add Point", EditorInterface.get_editor_main_screen())
	for side in [1, -1]:
		# The origin is ahead of the camera, and then behind it.
		await _look_at(Vector3(0, 40, 2000 * side))
		await _click(_over(90, 2000 * side))
		check_near(
			road.curve.get_point_position(road.curve.point_count - 1),
			Vector3(90, 40, 2000 * side),
			4.0
		)
	check_eq(road.curve.point_count, 2)
	await _click_button("Select Points", EditorInterface.get_editor_main_screen())
	await _drag(_over(90, -2000), _over(-100, -2100))
	check_near(road.curve.get_point_position(1), Vector3(-100, 40, -2100), 4.0)
	undo()
	check_near(road.curve.get_point_position(1), Vector3(90, 40, -2000), 4.0)


func test_handles_keep_a_thing_on_the_ground_and_resize_it():
	terrain.layers = [TerrainExpressionLayer.new()]
	terrain.layers[0].expression = "x / 10"
	var pad: TerrainPad = add_to_scene(TerrainPad.new(), terrain)
	pad.size = Vector2(120, 60)
	pad.position = Vector3(400, 40, 0)
	await _drag(_over(400, 0), _over(650, 100))
	check_near(pad.position, Vector3(650, 65, 100), 4.0)
	await _drag(
		_over(pad.position.x + 60, pad.position.z), _over(pad.position.x, pad.position.z + 120)
	)
	check_near(pad.size, Vector2(240, 120), 10.0)
	check_near(pad.rotation_degrees.y, -90.0, 3.0)
	undo()
	undo()
	check_eq([pad.position, pad.size], [Vector3(400, 40, 0), Vector2(120, 60)])


func test_a_seed_is_picked_from_the_sheet_and_the_map_goes_to_a_peak():
	terrain.layers = [TerrainNoiseLayer.new()]
	var cards: Dictionary = plugin.dock.show_page("Seeds").cards
	var is_pictured := func(card): return card.icon != null
	await wait_until(func(): return cards.size() == 12 and cards.values().all(is_pictured), 60.0)
	var pictures := cards.values().map(func(card): return card.icon.get_image().get_data())
	check(pictures[0] != pictures[1])
	await _click(cards.values()[1].get_global_rect().get_center())
	check_eq(terrain.seed, cards.keys()[1])
	undo()
	check_eq(terrain.seed, 0)

	terrain.layers = [Terrains.flat(40)]
	add_to_scene(TerrainStamp.new(), terrain).position = Vector3(-1500, 0, 900)
	plugin.dock.show_page("Map")
	await press("Peak")
	var peak := terrain.find_nearest("peak", Vector3.ZERO)
	check(peak.distance_to(Vector3(-1500, 200, 900)) < 100.0)
	await wait_until(func(): return view_camera().global_position.distance_to(peak) < 300.0, 30.0)


func test_a_high_bridge_is_warned_of_until_the_road_finds_its_way():
	add_to_scene(TerrainStamp.new(), terrain)
	add_to_scene(TerrainPad.new(), terrain).position = Terrains.on_ground(terrain, 110, 0)
	var road: TerrainRoad = add_to_scene(TerrainRoad.new(), terrain)
	road.curve = Curve3D.new()
	for x in [520, 110]:
		road.curve.add_point(Vector3(x, 0, 0))
	for finds_route in [false, true]:
		road.find_route = finds_route
		road.get_route()
		await wait_until(func(): return ("m high" in _warnings_of(road)) != finds_route, 20.0)


## As the Scene dock shows them.
func _warnings_of(node: Node) -> String:
	var text := ""
	for editor in EditorInterface.get_base_control().find_children(
		"*", "SceneTreeEditor", true, false
	):
		var item: TreeItem = editor.get_child(0).get_root() if editor.is_visible_in_tree() else null
		while item != null:
			for button in item.get_button_count(0) if item.get_text(0) == node.name else 0:
				text += item.get_button_tooltip_text(0, button).replace("\n", " ")
			item = item.get_next_in_tree()
	return text


func _choose(tool: String):
	var page: Control = plugin.dock.show_page("Place")
	for button: Button in page.find_children("*", "Button", true, false):
		if button.text == tool:
			page.get_parent().ensure_control_visible(button)
	await frames(2)
	await _click_button(tool, page)


func _look_at(target: Vector3):
	View.look(target + Vector3(0, 700, 350), target)
	await frames(6)


## Where the ground at a place is in the window.
func _over(x: float, z: float) -> Vector2:
	var view: Control = view_camera().get_viewport().get_parent()
	return (
		view.global_position + view_camera().unproject_position(Terrains.on_ground(terrain, x, z))
	)
