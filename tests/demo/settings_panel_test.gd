extends "res://tests/harness/test_case.gd"
## The run-time panel, worked through its own buttons and fields.

const CurveField := preload("res://common/settings_panel/curve_field.gd")
const Fold := preload("res://common/settings_panel/fold.gd")
const ObjectEditor := preload("res://common/settings_panel/object_editor.gd")
const SettingsPanel := preload("res://common/settings_panel/settings_panel.gd")
const SCENE := preload("res://common/settings_panel/settings_panel.tscn")

var terrain: TerrainGenerator
var panel: SettingsPanel


func _ready() -> void:
	terrain = TerrainGenerator.new()
	terrain.size = Vector2i(32, 32)
	terrain.layers = []
	terrain.vegetation = []
	terrain.details = []
	add_child(terrain)
	panel = SCENE.instantiate()
	panel.generator = terrain
	panel.settings_path = "user://settings_panel_test.json"
	add_child(panel)
	panel.set_open(true)


func test_heights_follow_a_layer_that_is_added_tuned_and_removed() -> void:
	var layer := _add_layer("Noise Layer")
	check(terrain.get_height(5.0, 7.0) != 0.0)
	_type(layer.get_row("height"), "0")
	_type(layer.get_row("base_height"), "12.5")
	check_near(terrain.get_height(5.0, 7.0), 12.5, 0.001)
	_find(layer.get_row("base_height"), "HSlider").value = 40.0
	check_near(terrain.get_height(5.0, 7.0), 40.0, 0.001)
	_press(panel, "×")
	check_eq(terrain.get_height(5.0, 7.0), 0.0)


func test_layers_are_reordered() -> void:
	_add_layer("Noise Layer")
	_add_layer("Smooth Layer")
	_press(panel, "Down")
	check(terrain.layers[0] is TerrainSmoothLayer and terrain.layers[1] is TerrainNoiseLayer)


func test_a_mask_and_a_curve_are_made_and_edited() -> void:
	var layer := _add_layer("Noise Layer")
	_choose(layer.get_row("mask"), "Height Mask")
	check(terrain.layers[0].mask is TerrainHeightMask)
	_choose(layer.get_row("mask"), "None")
	check_eq(terrain.layers[0].mask, null)

	_choose(layer.get_row("curve"), "Curve")
	var before := terrain.get_height(5.0, 7.0)
	var field: CurveField = _with_script(layer, CurveField)[0]
	field.size = Vector2(200.0, 130.0)
	var click := InputEventMouseButton.new()
	click.button_index = MOUSE_BUTTON_LEFT
	click.pressed = true
	click.position = Vector2(100.0, 20.0)
	field._gui_input(click)
	check_eq(terrain.layers[0].curve.point_count, 3)
	check(terrain.get_height(5.0, 7.0) != before)


func test_a_vector_keeps_both_edits_and_its_limits() -> void:
	var lines := panel.editor.get_row("size").find_children("*", "LineEdit", true, false)
	_type(lines[0], "48")
	_type(lines[1], "-5")
	_type(lines[0], "wide")
	check_eq(terrain.size, Vector2i(48, 1))


func test_unused_properties_are_hidden_until_they_apply() -> void:
	_press(panel, "Water")
	check(not panel.editor.get_row("sea_level").visible)
	_press(panel.editor.get_row("sea_enabled"), "On")
	check(panel.editor.get_row("sea_level").visible)
	check_eq(panel.editor.get_row("position"), null, "the engine's properties are left out")


func test_a_long_seed_is_saved_and_loaded() -> void:
	_type(panel, "9007199254740993")
	_press(panel, "Save")
	_press(panel, "New seed")
	check(terrain.seed != 9007199254740993)
	_press(panel, "Load")
	check_eq(terrain.seed, 9007199254740993)
	DirAccess.remove_absolute(panel.settings_path)


func test_a_refused_setting_is_explained_until_it_is_mended() -> void:
	expect_error("min_height")
	var message: Label = panel.get_node("%Message")
	var mask := TerrainHeightMask.new()
	_add_layer("Noise Layer")
	terrain.layers[0].mask = mask
	mask.max_height = -100.0
	await wait_until(message.is_visible, 10.0)
	check_contains(message.text, "min_height")
	mask.max_height = 100.0
	await wait_until(func() -> bool: return not message.visible, 30.0)


func test_every_class_gets_a_row_for_each_property() -> void:
	for type: String in ClassDB.get_class_list():
		if ClassDB.class_get_api_type(type) != ClassDB.API_EXTENSION:
			continue
		if not ClassDB.can_instantiate(type):
			continue
		var object: Object = ClassDB.instantiate(type)
		var editor := ObjectEditor.new(object)
		add_child(editor)
		_open_all(editor)
		for property: Dictionary in ClassDB.class_get_property_list(type, true):
			if property.usage & PROPERTY_USAGE_EDITOR:
				check(editor.get_row(property.name) != null, "%s.%s" % [type, property.name])
		editor.free()
		if object is Node:
			object.free()


func test_opening_a_preset_changes_nothing() -> void:
	_choose(panel, "Continent")
	terrain.save_settings(scratch_path("before.json"))
	_open_all(panel.editor)
	terrain.save_settings(scratch_path("after.json"))
	check(not terrain.biomes.is_empty())
	check_eq(
		FileAccess.get_file_as_string(scratch_path("after.json")),
		FileAccess.get_file_as_string(scratch_path("before.json"))
	)


func _add_layer(title: String) -> ObjectEditor:
	var layers: Fold = panel.editor.get_row("layers")
	layers.is_open = true
	_choose(layers, title, "MenuButton")
	var editor: ObjectEditor = _with_script(layers, ObjectEditor)[-1]
	_open_all(editor)
	return editor


func _open_all(node: Node) -> void:
	if node is Fold:
		(node as Fold).is_open = true
	for child: Node in node.get_children():
		_open_all(child)


func _with_script(parent: Node, script: Script) -> Array[Node]:
	var nodes := parent.find_children("*", "", true, false)
	return nodes.filter(func(node: Node) -> bool: return node.get_script() == script)


func _find(parent: Node, type: String) -> Node:
	return parent if parent.is_class(type) else parent.find_children("*", type, true, false)[0]


func _type(parent: Node, text: String) -> void:
	var line: LineEdit = _find(parent, "LineEdit")
	line.grab_focus()
	line.text = text
	line.text_submitted.emit(text)


func _press(parent: Node, text: String) -> void:
	for button: Button in parent.find_children("*", "Button", true, false):
		if button.text == text:
			button.button_pressed = not button.button_pressed
			button.pressed.emit()
			return
	check(false, "no button says " + text)


func _choose(parent: Node, text: String, type := "OptionButton") -> void:
	var popup: PopupMenu = _find(parent, type).get_popup()
	for index: int in popup.item_count:
		if popup.get_item_text(index) == text:
			popup.index_pressed.emit(index)
			return
	check(false, "no item says " + text)
