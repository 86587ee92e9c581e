extends "res://tests/harness/test_case.gd"
## The base of the block-world demo's tests: works its controls, with saves in a scratch folder.

const Demo := preload("res://voxel/voxel.gd")
const SCENE := preload("res://voxel/voxel.tscn")

var demo: Demo


func open_demo() -> void:
	if demo != null:
		demo.free()
	demo = SCENE.instantiate()
	demo.saves_folder = scratch_path("saves")
	add_child(demo)


## Fills in the page for a small new world, without creating it.
func design(world_name: String, model: String) -> void:
	press(demo.menu, "New world")
	var page := demo.menu.new_page
	(page.get_node("%Name") as LineEdit).text = world_name
	var models: OptionButton = page.get_node("%Model")
	models.select(page.draft.get_preset_names().find(model))
	models.item_selected.emit(models.selected)
	type_number(page.get_node("%Numbers/Seed"), 7)
	type_number(page.get_node("%Numbers/StartingSize"), 64)
	type_number(page.get_node("%Numbers/ViewDistance"), 48)


func create(world_name: String, model: String) -> void:
	design(world_name, model)
	press(demo.menu, "Create world")
	await until_standing()


func load_newest() -> void:
	press(demo.menu, "Load world")
	press(demo.menu, "Play")
	await until_standing()


func save_and_quit() -> void:
	demo.game.set_paused(true)
	press(demo.game, "Save and quit")
	await frames(2)


func until_standing() -> void:
	await wait_until(func() -> bool: return not demo.game.loading_screen.visible, 60.0)
	await physics_frames(5)
	await wait_until(demo.game.player.is_on_floor, 10.0)


## The first button under [param parent] that shows this text, or null.
func find_button(parent: Node, text: String) -> Button:
	for button: Button in parent.find_children("", "Button", true, false):
		if button.text == text and button.is_visible_in_tree():
			return button
	return null


func press(parent: Node, text: String) -> void:
	var button := find_button(parent, text)
	if not check(button != null and not button.disabled, 'no button "%s" to press' % text):
		return
	if button.toggle_mode:
		button.button_pressed = not button.button_pressed
	button.pressed.emit()


func type_number(row: Node, number: float) -> void:
	var field: LineEdit = row.find_children("", "LineEdit", true, false)[0]
	field.text = str(number)
	field.focus_exited.emit()


func tap(key: Key) -> void:
	for is_pressed: bool in [true, false]:
		var event := InputEventKey.new()
		event.keycode = key
		event.physical_keycode = key
		event.pressed = is_pressed
		get_viewport().push_input(event)


func shown_texts(parent: Node) -> PackedStringArray:
	var texts := PackedStringArray()
	for label: Label in parent.find_children("", "Label", true, false):
		if label.is_visible_in_tree():
			texts.append(label.text)
	return texts


func write_file(path: String, text: String) -> void:
	DirAccess.make_dir_recursive_absolute(path.get_base_dir())
	FileAccess.open(path, FileAccess.WRITE).store_string(text)
