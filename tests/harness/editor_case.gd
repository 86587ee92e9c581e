@tool
extends "test_case.gd"
## The base of tests that run in the editor. Their files start with `@tool` and `# editor: true`.
##
## Each test starts with the plugin on and an empty 3D scene open.

const Startup := preload("res://addons/worldloom/editor/startup.gd")

const FOLDER := "res://editor_scratch"

static var _scene_count := 0

var scene: Node:
	get:
		return EditorInterface.get_edited_scene_root()

var plugin: EditorPlugin:
	get:
		return _find_plugin()


func set_up() -> void:
	if not EditorInterface.is_plugin_enabled(Startup.PLUGIN):
		EditorInterface.set_plugin_enabled(Startup.PLUGIN, true)
	await open_new_scene(Node3D.new())


func tear_down() -> void:
	EditorInterface.get_selection().clear()
	EditorInterface.inspect_object(null)
	# Godot 4.4 cannot close a scene from a script.
	if EditorInterface.has_method(&"close_scene"):
		for _open in EditorInterface.get_open_scenes():
			EditorInterface.call(&"close_scene")
			await frames(1)
	await frames(2)


## Returns its path.
func open_new_scene(root: Node) -> String:
	_scene_count += 1
	var path := FOLDER.path_join("scene_%d.tscn" % _scene_count)
	DirAccess.make_dir_recursive_absolute(FOLDER)
	root.name = "Scene"
	var packed := PackedScene.new()
	packed.pack(root)
	root.free()
	ResourceSaver.save(packed, path)
	await switch_to(path)
	return path


func switch_to(path: String) -> void:
	EditorInterface.open_scene_from_path(path)
	await frames(2)


func add_to_scene(node: Node, parent := scene) -> Node:
	parent.add_child(node, true)
	node.owner = scene
	return node


func select(node: Node) -> void:
	EditorInterface.get_selection().clear()
	EditorInterface.get_selection().add_node(node)
	EditorInterface.edit_node(node)
	await frames(2)


## Returns the file's bytes.
func save() -> PackedByteArray:
	# Without a preview, which a headless editor cannot draw.
	EditorInterface.save_scene_as(scene.scene_file_path, false)
	return FileAccess.get_file_as_bytes(scene.scene_file_path)


func save_and_reopen() -> void:
	var old := scene.get_instance_id()
	save()
	EditorInterface.reload_scene_from_path(scene.scene_file_path)
	await frames(2)
	check(scene.get_instance_id() != old, "the scene was reopened")


func history() -> UndoRedo:
	var manager := EditorInterface.get_editor_undo_redo()
	return manager.get_history_undo_redo(manager.get_object_history_id(scene))


## As the keys do it, so that the editor keeps track of what is saved.
func undo() -> void:
	_press_in_scene_menu("Undo")


func redo() -> void:
	_press_in_scene_menu("Redo")


func is_marked_unsaved() -> bool:
	var tabs := EditorInterface.get_base_control().find_children(
		"*", "EditorSceneTabs", true, false
	)
	var bar: TabBar = tabs[0].find_children("*", "TabBar", true, false)[0]
	return bar.get_tab_title(bar.current_tab).contains("(*)")


## Clicks the button with this text, or with a tooltip that starts with it.
func press(text: String, within: Node = plugin.dock) -> void:
	for button: Button in within.find_children("*", "Button", true, false):
		if button.text == text or button.tooltip_text.begins_with(text):
			if button.toggle_mode:
				button.button_pressed = not button.button_pressed
			button.pressed.emit()
			await frames(1)
			return
	check(false, "there is a button %s" % text)


func view_camera() -> Camera3D:
	return EditorInterface.get_editor_viewport_3d().get_camera_3d()


## Sends the plugin what the 3D view would, with the mouse over a global point.
func mouse(point: Vector3, action: String, with_ctrl := false) -> int:
	var event: InputEventMouse = InputEventMouseMotion.new()
	if action == "press" or action == "release":
		event = InputEventMouseButton.new()
		event.button_index = MOUSE_BUTTON_LEFT
		event.pressed = action == "press"
	event.button_mask = MOUSE_BUTTON_MASK_LEFT if action in ["press", "drag"] else 0
	event.position = view_camera().unproject_position(point)
	event.ctrl_pressed = with_ctrl
	event.meta_pressed = with_ctrl
	return plugin.get_parent()._forward_3d_gui_input(view_camera(), event)


func drag(from: Vector3, to: Vector3, with_ctrl := false) -> void:
	mouse(from, "hover", with_ctrl)
	mouse(from, "press", with_ctrl)
	mouse(to, "drag", with_ctrl)
	mouse(to, "release", with_ctrl)
	await frames(1)


func choose_brush(key: Key) -> void:
	if plugin.viewport_tool.mode == plugin.viewport_tool.NONE:
		type_key(KEY_B)
	type_key(key)


func type_key(key: Key) -> int:
	var event := InputEventKey.new()
	event.keycode = key
	event.physical_keycode = key
	event.pressed = true
	return plugin.get_parent()._forward_3d_gui_input(view_camera(), event)


func _find_plugin() -> EditorPlugin:
	for node in EditorInterface.get_base_control().get_parent().get_children():
		if node.get_script() != null and node.get_script().resource_path.ends_with("/loader.gd"):
			return node.get_child(0)
	return null


func _press_in_scene_menu(title: String) -> void:
	var bars := EditorInterface.get_base_control().find_children("*", "MenuBar", true, false)
	var menu: PopupMenu = bars[0].get_menu_popup(0)
	for index in menu.item_count:
		if menu.get_item_text(index) == title:
			menu.id_pressed.emit(menu.get_item_id(index))
			return
	check(false, "the Scene menu has %s" % title)
