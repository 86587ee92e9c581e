@tool
extends RefCounted
## The changes that the panel makes to a graph, each as one step of the undo history.

const Ui := preload("../ui.gd")

const PROPERTIES: Array[StringName] = [&"parameters", &"subgraphs", &"nodes", &"layout"]
## The class of parameter that each kind of node reads.
const READS: Dictionary[String, String] = {
	"parameter": "WorldloomParameter",
	"curve": "WorldloomCurveParameter",
	"image": "WorldloomImageParameter",
}
const SUBGRAPH := """
amount = parameter(name: 'amount')
result = output(name: 'value', value: amount)
"""

## The text of copied nodes, with their layout, and the parameters and subgraphs that they need.
static var _clipboard := {}


## `work` returns whether it succeeded. Steps that `merge` become one while their title stays.
static func change(graph: WorldloomGraph, title: String, work: Callable, merge := false) -> bool:
	var before := _state_of(graph)
	if not work.call():
		for property: StringName in PROPERTIES:
			graph.set(property, before[property])
		Ui.warn(graph.get_last_error())
		return false
	var after := _state_of(graph)
	if after != before:
		var undo := EditorInterface.get_editor_undo_redo()
		undo.create_action(title, UndoRedo.MERGE_ENDS if merge else UndoRedo.MERGE_DISABLE, graph)
		for property: StringName in PROPERTIES:
			undo.add_do_property(graph, property, after[property])
			undo.add_undo_property(graph, property, before[property])
		undo.commit_action(false)
	return true


static func set_parameter(parameter: WorldloomParameter, value: float) -> void:
	var undo := EditorInterface.get_editor_undo_redo()
	undo.create_action("Set %s" % parameter.name, UndoRedo.MERGE_ENDS, parameter)
	undo.add_do_property(parameter, &"value", value)
	undo.add_undo_property(parameter, &"value", parameter.value)
	undo.commit_action()


## A node that reads a parameter gets a new one. Returns the node's name, or an empty text.
static func add_node(graph: WorldloomGraph, kind: String, first_name: String) -> String:
	var node := graph.add_node(kind)
	if not node.is_empty() and READS.has(kind):
		var parameter: Resource = ClassDB.instantiate(READS[kind])
		parameter.set(&"name", _free_name(graph.parameters, parameter.get(&"name")))
		if parameter is WorldloomCurveParameter:
			parameter.curve = Curve.new()
			parameter.curve.add_point(Vector2.ZERO)
			parameter.curve.add_point(Vector2.ONE)
		graph.parameters = graph.parameters + [parameter]
		graph.set_value(node, "name", parameter.get(&"name"))
	elif not first_name.is_empty():
		graph.set_value(node, "name", first_name)
	return node


static func new_subgraph(graph: WorldloomGraph) -> WorldloomGraph:
	var subgraph := WorldloomGraph.new()
	subgraph.name = _free_name(graph.subgraphs, "subgraph")
	subgraph.parameters = [WorldloomParameter.new()]
	subgraph.paste_nodes(SUBGRAPH)
	return subgraph


static func copy(graph: WorldloomGraph, names: Array, layout: Dictionary) -> void:
	var nodes := graph.get_node_list()
	var parameters := []
	var subgraphs := []
	for name: String in names:
		if READS.has(nodes[name].kind):
			parameters.append(named(graph.parameters, nodes[name].values.get("name", "")))
		subgraphs.append(named(graph.subgraphs, nodes[name].kind))
	_clipboard = {
		"text": graph.copy_nodes(names),
		"layout": layout,
		"parameters": parameters,
		"subgraphs": subgraphs,
	}


static func can_paste() -> bool:
	return not _clipboard.get("text", "").is_empty()


## Puts the top left of the copied nodes at `corner`. Returns their new names.
static func paste(graph: WorldloomGraph, corner: Vector2) -> Array:
	var names := graph.paste_nodes(_clipboard.text)
	var old_corner := Vector2.INF
	for name: String in names:
		old_corner = old_corner.min(_clipboard.layout[name])
	for name: String in names:
		graph.layout[names[name]] = Vector2i(Vector2(_clipboard.layout[name]) - old_corner + corner)
	for list: String in ["parameters", "subgraphs"]:
		for item: Resource in _clipboard[list]:
			if item != null and item != graph and named(graph.get(list), item.get(&"name")) == null:
				var added := item if item is WorldloomGraph else item.duplicate(true)
				graph.set(list, graph.get(list) + [added])
	return names.values()


static func named(items: Array, name: String) -> Resource:
	for item: Variant in items:
		if item is Resource and item.get(&"name") == name:
			return item
	return null


static func _free_name(items: Array, stem: String) -> String:
	var number := 1
	var name := stem
	while named(items, name) != null:
		number += 1
		name = "%s_%d" % [stem, number]
	return name


static func _state_of(graph: WorldloomGraph) -> Dictionary:
	var state := {}
	for property: StringName in PROPERTIES:
		var value: Variant = graph.get(property)
		state[property] = value if value is String else value.duplicate()
	return state
