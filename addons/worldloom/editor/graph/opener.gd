@tool
extends EditorInspectorPlugin
## Puts a button that opens the panel at the top of each graph in the inspector.

signal chosen(graph: WorldloomGraph)

const Ui := preload("../ui.gd")


func _can_handle(object: Object) -> bool:
	return object is WorldloomGraph


func _parse_begin(object: Object) -> void:
	add_custom_control(Ui.button("Edit Graph", "WorldloomGraph", "", chosen.emit.bind(object)))
