@tool
extends RefCounted
## Makes each of the plugin's actions one step of its scene's undo history.

const Ui := preload("ui.gd")


static func begin(title: String, node: Node) -> EditorUndoRedoManager:
	var undo := EditorInterface.get_editor_undo_redo()
	undo.create_action(title, UndoRedo.MERGE_DISABLE, node)
	return undo


static func set_property(title: String, node: Node, property: StringName, value: Variant) -> void:
	var undo := begin(title, node)
	add_property(undo, node, property, value)
	undo.commit_action()


## Runs `change`, which returns an Error, and records whichever properties it has replaced.
static func change_settings(title: String, generator: Node, change: Callable) -> bool:
	var before := settings_of(generator)
	if not Ui.succeeded(generator, change.call()):
		return false
	record_since(title, generator, before)
	return true


## Records how the node differs from what `settings_of` gave, if it does.
static func record_since(title: String, node: Node, before: Dictionary) -> void:
	var changed := before.keys().filter(
		func(property: String) -> bool: return node.get(property) != before[property]
	)
	if changed.is_empty():
		return
	var undo := begin(title, node)
	for property: String in changed:
		undo.add_do_property(node, property, node.get(property))
		undo.add_undo_property(node, property, before[property])
	undo.commit_action(false)


static func settings_of(node: Node) -> Dictionary:
	var settings := {}
	for property: Dictionary in ClassDB.class_get_property_list(node.get_class(), true):
		if property.usage & PROPERTY_USAGE_STORAGE:
			var value: Variant = node.get(property.name)
			settings[property.name] = value.duplicate() if value is Array else value
	return settings


## Closes the stroke that `begin_design` opened.
static func end_stroke(title: String, generator: Node) -> void:
	var stroke: Dictionary = generator.end_design()
	if stroke.is_empty():
		return
	var undo := begin(title, generator)
	undo.add_do_method(generator, &"apply_design_patch", stroke.after)
	undo.add_undo_method(generator, &"apply_design_patch", stroke.before)
	undo.commit_action(false)


static func add_property(
	undo: EditorUndoRedoManager, node: Node, property: StringName, value: Variant
) -> void:
	undo.add_do_property(node, property, value)
	undo.add_undo_property(node, property, node.get(property))


## Adds a new node to the scene, with all that is under it but for the insides of an instance.
static func add_node(undo: EditorUndoRedoManager, parent: Node, node: Node) -> void:
	undo.add_do_method(parent, &"add_child", node, true)
	_add_owners(undo, node)
	undo.add_do_reference(node)
	undo.add_undo_method(parent, &"remove_child", node)


static func _add_owners(undo: EditorUndoRedoManager, node: Node) -> void:
	undo.add_do_method(node, &"set_owner", EditorInterface.get_edited_scene_root())
	if node.scene_file_path.is_empty():
		for child: Node in node.get_children():
			_add_owners(undo, child)
