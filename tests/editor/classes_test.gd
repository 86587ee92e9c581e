@tool
# editor: true
extends "res://tests/harness/editor_case.gd"
## What holds for every class of the addon. A new class is tested here without being listed.

const EXTENSION := "res://addons/worldloom/worldloom.gdextension"


func test_each_class_has_an_icon():
	var listed := ConfigFile.new()
	listed.load(EXTENSION)
	check(_classes().size() >= 22, "the classes were found")
	for type in _classes():
		if check(listed.has_section_key("icons", type), "%s is under [icons]" % type):
			var icon = load(EXTENSION.get_base_dir().path_join(listed.get_value("icons", type)))
			check_eq(icon.get_size(), Vector2(16, 16) * EditorInterface.get_editor_scale(), type)


func test_each_class_and_member_has_help():
	for type in _classes() + ["TerrainSampler", "VoxelWorldSampler", "BuildingLift"]:
		var page: String = await _help_page(type)
		var gap := page.find("There is currently no description")
		check(gap < 0, "%s lacks help after: %s" % [type, page.left(gap).right(120)])
		var descriptions := page.substr(page.find("Property Descriptions"))
		for property in _own_properties(type):
			check(descriptions.contains(property.name), "%s.%s has help" % [type, property.name])
		for leftover in ["[member ", "[method ", "[param ", "[signal ", "[code]", "`"]:
			check(not page.contains(leftover), "%s's help shows %s" % [type, leftover])


func test_a_method_that_two_worlds_have_has_the_help_of_each():
	for type in ["TerrainGenerator", "TerrainSampler"]:
		check_contains(await _help_page(type), "from the air into the ground")
	for type in ["VoxelWorld", "VoxelWorldSampler"]:
		check_contains(await _help_page(type), "The first block along a ray")


func test_each_number_has_a_range():
	for type in _classes():
		for property in _own_properties(type):
			if property.type == TYPE_FLOAT:
				check_eq(property.hint, PROPERTY_HINT_RANGE, "%s.%s" % [type, property.name])


func test_each_class_is_created_edited_saved_and_reopened():
	var expected := {}
	for type in _classes():
		var object = ClassDB.instantiate(type)
		if object is Node:
			object.name = type
			_make_small(object)
			await select(add_to_scene(object))
		else:
			scene.set_meta(type, object)
			EditorInterface.inspect_object(object)
			await frames(1)
		expected[type] = _edit(object)
	await frames(1)
	await save_and_reopen()
	for type in expected:
		var object = scene.get_meta(type) if scene.has_meta(type) else scene.get_node(type)
		check_eq(object.get_class(), type)
		for property in expected[type]:
			var value = expected[type][property]
			if value is float:
				check_near(
					object.get(property), value, 1e-5 * absf(value), "%s.%s" % [type, property]
				)
			else:
				check_eq(object.get(property), value, "%s.%s" % [type, property])


func test_changes_to_a_reverted_list_are_saved():
	var terrain := TerrainGenerator.new()
	_make_small(terrain)
	add_to_scene(terrain)
	check(terrain.property_can_revert(&"layers"))
	terrain.layers = terrain.property_get_revert(&"layers")
	terrain.layers[0].height = 12.5
	check(terrain.property_get_revert(&"layers")[0].height != 12.5, "the default is unharmed")
	await save_and_reopen()
	check_eq(scene.get_child(0).layers[0].height, 12.5)


func test_a_named_resource_is_listed_by_its_name():
	var terrain := TerrainGenerator.new()
	_make_small(terrain)
	add_to_scene(terrain)
	terrain.surfaces[1].name = "granite"
	check(not save().get_string_from_utf8().contains("resource_name"), "the name is stored once")
	await save_and_reopen()
	check_eq(scene.get_child(0).surfaces[1].resource_name, "granite")


func test_settings_that_do_not_apply_are_hidden():
	var terrain := TerrainGenerator.new()
	_make_small(terrain)
	await select(add_to_scene(terrain))
	check(not _shown_properties().has(&"sea_level"))
	terrain.sea_enabled = true
	await wait_until(func(): return _shown_properties().has(&"sea_level"), 10.0)


func test_a_bad_setting_shows_as_a_warning_on_the_node_until_it_is_mended():
	var terrain := TerrainGenerator.new()
	_make_small(terrain)
	add_to_scene(terrain)
	terrain.surfaces[1].min_height = 20_000.0
	await wait_until(func(): return _scene_dock_tips().contains("surfaces[1].min_height"), 10.0)
	terrain.surfaces[1].min_height = 0.0
	await wait_until(func(): return not _scene_dock_tips().contains("surfaces[1]"), 10.0)


## The tooltips of the buttons beside the scene's first child.
func _scene_dock_tips() -> String:
	var dock := EditorInterface.get_base_control().find_children("*", "SceneTreeDock", true, false)
	var tips := ""
	for tree: Tree in dock[0].find_children("*", "Tree", true, false):
		var item := tree.get_root().get_first_child() if tree.get_root() else null
		for button in item.get_button_count(0) if item else 0:
			tips += item.get_button_tooltip_text(0, button)
	return tips


func _classes() -> Array:
	var is_ours := func(type):
		var api := ClassDB.class_get_api_type(type)
		return api == ClassDB.API_EXTENSION and ClassDB.can_instantiate(type)
	return Array(ClassDB.get_class_list()).filter(is_ours)


func _own_properties(type: String) -> Array:
	var is_shown := func(property): return property.usage & PROPERTY_USAGE_EDITOR
	return ClassDB.class_get_property_list(type, true).filter(is_shown)


func _shown_properties() -> Array:
	var editors := EditorInterface.get_inspector().find_children("*", "EditorProperty", true, false)
	return editors.map(func(editor): return editor.get_edited_property())


func _make_small(node: Node):
	if node is TerrainGenerator or node is VoxelWorld:
		node.size /= 16


## Changes each plain property a little, and returns the new values.
func _edit(object: Object) -> Dictionary:
	var values := {}
	for property in _own_properties(object.get_class()):
		var value = object.get(property.name)
		match property.type:
			TYPE_BOOL:
				values[property.name] = not value
			TYPE_INT:
				values[property.name] = value - 1 if value > 0 else value + 1
			TYPE_FLOAT:
				values[property.name] = value * 0.75 + 0.125
			TYPE_STRING:
				values[property.name] = value + " 2"
			TYPE_COLOR:
				values[property.name] = Color(0.25, 0.5, 0.75)
	for property in values:
		object.set(property, values[property])
	return values


## The text of the class's F1 page.
func _help_page(type: String) -> String:
	var script_editor := EditorInterface.get_script_editor()
	script_editor.goto_help("class_name:" + type)
	await frames(1)
	for help in script_editor.find_children("*", "EditorHelp", true, false):
		if help.name == type:
			var text: RichTextLabel = help.find_children("*", "RichTextLabel", true, false)[0]
			await wait_until(text.is_finished, 30.0)
			return text.get_parsed_text()
	check(false, "%s has a page" % type)
	return ""
